// Knowledge: taking facts in, and each node's own list.
#include "routing/knowledge/knowledge.hpp"

#include <algorithm>
#include <atomic>
#include <unordered_set>
#include <utility>

#include "text/hash.hpp"

namespace wormpath {
namespace {

Node highest_in(const List& list) {
  Node highest = list.query.node;
  for (const Node neighbor : list.neighbors) highest = std::max(highest, neighbor);
  return highest;
}

}  // namespace

Knowledge::Knowledge(NodeOracle& oracle, std::size_t cache_memory)
    : oracle_(oracle),
      facts_(oracle.facts()),
      steps_(facts_ != nullptr ? facts_->steps() : nullptr),
      traits_(oracle.traits()),
      paired_(facts_ != nullptr ? facts_->paired() : std::nullopt),
      evidence_(traits_, paired_, has_steps()),
      own_(paired_ ? &paired_lists_ : &evidence_.lists()),
      cache_memory_(cache_memory),
      extent_(facts_ != nullptr ? facts_->extent() : std::nullopt),
      by_node_(extent_.has_value()),
      rows_(traits_.directed) {
  if (extent_) admit(extent_->highest_node);
  expect(0);
  if (has_steps()) reload_tariff();
  if (facts_ != nullptr) {
    facts_->recall_states([this](const Fact& fact) { learn(fact); });
  } else {
    for (const Node node : oracle.known_gone()) learn(List{{node}, {}, ListState::gone, 0});
  }
}

void Knowledge::learn(const List& list) {
  const Node owner = list.query.node;
  admit(highest_in(list));
  if (list.state == ListState::gone && !gone(owner)) take(NodeFact{owner, NodeState::gone});
  if (!gone(owner)) own_->put(list, ++undated_lists_);
  arrive(list.query, list.requests);
}

void Knowledge::learn(const Fact& fact) {
  std::visit([this](const auto& each) { take(each); }, fact);
}

void Knowledge::take(const DatedList& dated_list) {
  record(dated_list);
  arrive(dated_list.list.query, dated_list.list.requests);
}

void Knowledge::take(const ListPair& pair) {
  if (!paired_) throw Error(ErrorKind::contract, "a ListPair needs FactSource::paired");
  const Node node = pair.out.list.query.node;
  record(pair.out);
  record(pair.in);
  if (!gone(node) && canonical(node) == node)
    pair_up(node, joint_state(*paired_, pair.out.list, pair.in.list));
  arrive({node}, pair.out.list.requests + pair.in.list.requests);
}

void Knowledge::record(const DatedList& dated_list) {
  List list = dated_list.list;
  const Node owner = list.query.node;
  const PageDate no_page;
  const auto pages = dated_list.pages.empty() ? std::span(&no_page, 1) : dated_list.pages;
  std::size_t covered = 0;
  for (const PageDate& page : pages) covered += page.entries;
  if (covered != list.neighbors.size())
    throw Error(ErrorKind::contract, "the pages of a DatedList must cover its entries");
  admit(highest_in(list));
  if (list.state == ListState::gone && !gone(owner))
    take(NodeFact{owner, NodeState::gone, pages.front().date});
  if (gone(owner) || canonical(owner) != owner) return;

  if (merges_ > 0) {
    // A repeat becomes the owner, which is left out, so that every page keeps its length.
    std::unordered_set<Node> seen;
    scratch_.clear();
    for (const Node entry : list.neighbors)
      scratch_.push_back(seen.insert(canonical(entry)).second ? canonical(entry) : owner);
    list.neighbors = scratch_;
  }
  if (list.state == ListState::complete && evidence_.lists().state(list.query) != list.state) {
    auto& [lists, entries] = complete_lists_[static_cast<std::size_t>(list.query.direction)];
    ++lists;
    entries += covered;
  }
  // One list of a pair comes again with every page of the other, and each copy takes memory.
  if (!evidence_.lists().has(list, pages)) evidence_.lists().put(list, pages);
  if (paired_) newest_.edit(owner).order = std::max(newest_[owner].order, pages.back().date.order);
}

// Where the node's own lists decide and are newer than the neighbor's, nothing needs looking up.
// Otherwise the neighbor's lists have a say: two celebrities who follow each other are in neither's
// capped list of followers, but each is in the other's list of follows.
void Knowledge::pair_up(Node node, ListState state) {
  const DatedLists& sent = evidence_.lists();
  const std::array queries{Query{node, Direction::out}, Query{node, Direction::in}};
  constexpr std::uint8_t in_both = 3;
  std::uint8_t complete = 0;
  std::optional<Date> oldest;
  for (std::size_t i = 0; i < 2; ++i) {
    for (const Node entry : sent.entries(queries[i])) marks_[entry] |= 1U << i;
    if (sent.state(queries[i]) == ListState::complete) complete |= 1U << i;
    const Date date = sent.pages(queries[i]).front().date;
    if (date != Date{} && (!oldest || date.order < oldest->order)) oldest = date;
  }
  const Date first = oldest.value_or(Date{});
  // Tests can stand in for the list of followers.
  const auto is_decided = [&](Node entry) {
    return evidence_.has_test_result(entry, node) ||
           evidence_.link(entry, node).status != LinkStatus::unknown;
  };
  if (paired_ == Edges::mutual && complete == 1 && evidence_.was_tested(node) &&
      std::ranges::all_of(sent.entries(queries[0]), is_decided))
    state = ListState::complete;
  scratch_.clear();
  for (const Query query : queries) {
    for (const Node entry : sent.entries(query)) {
      const std::uint8_t listed = std::exchange(marks_[entry], 0);
      if (listed == 0) continue;
      const std::int64_t newest = newest_[entry].order;
      const bool alone =
          !evidence_.has_facts_besides_lists(node, entry) &&
          (newest == no_page_yet ||
           (newest < first.order && (listed | complete) == in_both && complete != 0 &&
            !evidence_.may_be_private(queries[0]) && !evidence_.may_be_private(queries[1])));
      // A neighbor that is gone stays listed, since it keeps the bound open.
      const bool by_own_lists = paired_ == Edges::either || listed == in_both;
      if (alone         ? by_own_lists
          : gone(entry) ? by_own_lists || evidence_.edge({node}, entry) == LinkStatus::present
                        : evidence_.joined({node}, entry))
        scratch_.push_back(entry);
    }
  }
  std::ranges::sort(scratch_);
  const PageDate page{static_cast<std::uint32_t>(scratch_.size()), first};
  paired_lists_.put({{node}, scratch_, state}, {&page, 1});
}

void Knowledge::arrive(Query query, std::uint32_t requests) {
  arrivals_.push_back({query, requests});
  if (dated()) outdate_mentions(query.node);
  if (has_rows_) update_rows(query);
}

void Knowledge::take(const NodeFact& fact) {
  const Node node = fact.node;
  admit(std::max(node, fact.target));
  const NodeState before = state_of(node);
  const bool merged = fact.state == NodeState::merged;
  if (before == NodeState::merged || (merged && canonical(fact.target) == node)) return;
  evidence_.record(fact);
  if (before == fact.state) return;
  ++revision_;

  if (fact.state == NodeState::gone || merged || before == NodeState::gone) clear_lists(node);
  if (has_rows_) {
    for (const Direction direction : {Direction::out, Direction::in}) {
      rows_.remove_if({node, direction}, [&](Node neighbor) {
        if (gone(node)) note_lost_edge({neighbor, opposite(direction)}, node);
        return !evidence_.joined({node, direction}, neighbor) &&
               !may_be_unconfirmed({node, direction}, neighbor);
      });
    }
    if (before == NodeState::gone) restore_lost_edges(node);
  }
  if (merged) {
    ++merges_;
    aliases_.emplace(fact.target, node);
    loaded_[canonical(node)] = 0;
    if (is_avoided(node)) avoid(canonical(node));
    rename_entries(node);
  }
}

void Knowledge::clear_lists(Node node) {
  const auto state = state_of(node) == NodeState::merged ? std::optional(ListState::complete)
                     : gone(node)                        ? std::optional(ListState::gone)
                                                         : std::nullopt;
  evidence_.lists().clear(node, state);
  own_->clear(node, state);
}

// Merges are rare, so a pass over all lists costs less than an index of who names whom.
void Knowledge::rename_entries(Node merged) {
  const DatedLists& sent = evidence_.lists();
  for (Node owner = 0; !arrivals_.empty() && owner < node_count_; ++owner) {
    for (const Direction direction : {Direction::out, Direction::in}) {
      const Query query{owner, direction};
      if (std::ranges::count(sent.entries(query), merged) == 0) continue;
      const std::vector pages(sent.pages(query).begin(), sent.pages(query).end());
      record({{query, sent.entries(query), *sent.state(query)}, pages});
      if (paired_) pair_up(owner, *state({owner}));
      arrive(paired_ ? Query{owner} : query, 0);
    }
  }
}

void Knowledge::take(const LinkFact& fact) {
  admit(std::max(fact.from, fact.to));
  const LinkFact link{canonical(fact.from), canonical(fact.to), fact.present, fact.date};
  if (link.from == link.to) return;
  evidence_.record(link);
  if (!lists_loaded(link.to)) outdate_mentions(link.from);
  if (!lists_loaded(link.from)) outdate_mentions(link.to);
  has_rows_ ? update_edge({link.from}, link.to)
            : void(early_links_.emplace_back(link.from, link.to));
}

void Knowledge::note_age(Node node, std::optional<std::int64_t>& unix_ms) const {
  const auto note = [&](Date date) {
    if (date.unix_ms != 0) unix_ms = std::min(unix_ms.value_or(date.unix_ms), date.unix_ms);
  };
  note({0, evidence_.link_tests().oldest_unix_ms(node)});
  if (gone(node)) note(evidence_.fact_about(node)->date);
  for (const Direction direction : {Direction::out, Direction::in}) {
    if (const auto pages = own_->pages({node, direction}); !pages.empty()) note(pages[0].date);
  }
}

std::uint64_t Knowledge::key(Node node) const {
  const std::atomic_ref slot(keys_[node]);
  std::uint64_t key = slot.load(std::memory_order_relaxed);
  if (key == 0) {
    const std::lock_guard lock(id_mutex_);
    key = stable_hash(oracle_.id(node));
    slot.store(key, std::memory_order_relaxed);
  }
  return key;
}

void Knowledge::grow(Node highest) {
  node_count_ =
      std::max<std::size_t>({std::size_t{highest} + 1 + (by_node_ ? highest / 8 : 0),
                             node_count_ + node_count_ / 4, traits_.node_count.value_or(0)});
  fit();
}

void Knowledge::fit() {
  evidence_.fit(node_count_);
  if (paired_) {
    paired_lists_.fit(node_count_);
    newest_.fit(node_count_);
  }
  if (has_rows_) rows_.fit(node_count_);
  if (has_steps()) {
    counts_kept_.resize(node_count_);
    counts_.fit(node_count_);
  }
  for (auto* bytes : {&loaded_, &in_rows_, &marks_}) bytes->resize(node_count_);
  keys_.resize(node_count_);
}

}  // namespace wormpath
