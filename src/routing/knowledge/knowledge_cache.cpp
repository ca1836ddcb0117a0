// Knowledge: reading the oracle's cache, and letting go of it.
//
// A node's edges show in its own lists, and in those of others. Reading all of those would soon be
// the whole cache, so the word of an index that they name the node is taken on trust: it is
// hearsay, until the other end's lists are loaded.
#include <algorithm>
#include <utility>

#include "base/stopwatch.hpp"
#include "routing/knowledge/knowledge.hpp"

namespace wormpath {
namespace {

/// An entry takes about so much memory, once the whole cache has been read.
constexpr std::uint64_t bytes_an_entry = 16;
/// A cache that fills no more than this part of the memory is always read whole.
constexpr std::uint64_t small_cache_divisor = 12;
/// So many inquiries that read node by node take about as long as reading such a cache.
constexpr double inquiries_a_small_cache = 25;

}  // namespace

void Knowledge::expect(std::size_t inquiries) {
  expected_inquiries_ += inquiries;
  if (!by_node_ || !should_load_all() || extent_->entries > cache_memory_ / bytes_an_entry) return;
  if (has_rows_) start_over();
  by_node_ = false;
}

bool Knowledge::should_load_all() const {
  const std::uint64_t small_cache = cache_memory_ / bytes_an_entry / small_cache_divisor;
  return !extent_ ||
         static_cast<double>(extent_->entries) <
             static_cast<double>(small_cache) *
                 (1 + static_cast<double>(expected_inquiries_) / inquiries_a_small_cache);
}

void Knowledge::read_lists(Node node) {
  loaded_[node] = with_lists;
  const Stopwatch watch;
  ++loads_;
  std::array<std::vector<Node>, 2> heard;
  for (std::size_t i = 0; has_rows_ && i < (traits_.directed ? 2U : 1U); ++i) {
    const auto row = rows_[{node, static_cast<Direction>(i)}];
    heard[i].assign(row.begin(), row.end());
  }
  for (const Node name : with_aliases(node)) {
    facts_->recall_lists(name, [this](const Fact& fact) {
      const auto* list = std::get_if<DatedList>(&fact);
      if (const auto* pair = std::get_if<ListPair>(&fact)) list = &pair->out;
      if (list == nullptr || fetchable(list->list.query)) learn(fact);
    });
  }
  for (std::size_t i = 0; i < 2; ++i)
    check_unconfirmed({node, static_cast<Direction>(i)}, heard[i]);
  loading_seconds_ += watch.seconds();
}

void Knowledge::read_links(Node node) {
  // Fetching a node has passed on its lists, but not every test of its links.
  if (by_node_ || fetchable({node}) || fetchable({node, Direction::in})) load_lists(node);
  const Stopwatch watch;
  ++loads_;
  loaded_[node] = with_links;
  for (const Node name : with_aliases(node))
    facts_->recall_links(name, [this](const Fact& fact) { learn(fact); });
  loading_seconds_ += watch.seconds();
}

void Knowledge::check_unconfirmed(Query query, std::span<const Node> neighbors) {
  for (const Node neighbor : neighbors) {
    if (!gone(neighbor) && !holds(query, neighbor)) update_edge(query, neighbor);
  }
}

// What the facts deny may go, as long as the mentions of both ends are still to be read.
bool Knowledge::may_be_unconfirmed(Query query, Node neighbor) const {
  if (!by_node_ || (lists_loaded(query.node) && lists_loaded(neighbor))) return false;
  for (const Node end : {query.node, neighbor}) {
    if (gone(end) || state_of(end) == NodeState::merged) return false;
  }
  return std::max(loaded_[query.node], loaded_[neighbor]) == with_mentions ||
         evidence_.edge(query, neighbor) != LinkStatus::absent;
}

std::vector<Node> Knowledge::with_aliases(Node node) const {
  std::vector<Node> names{node};
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (auto [alias, end] = aliases_.equal_range(names[i]); alias != end; ++alias)
      names.push_back(alias->second);
  }
  return names;
}

void Knowledge::load_around(std::span<const Node> nodes) {
  if (!by_node_) return load_all();
  if (!has_rows_) build_rows();
  for (const Node node : nodes) {
    if (loaded_[node] != with_mentions) read_mentions(node);
  }
}

void Knowledge::read_mentions(Node node) {
  load_own_facts(node);
  const Stopwatch watch;
  ++loads_;
  loaded_[node] = with_mentions;
  if (gone(node) || canonical(node) != node) return;
  mentions_.clear();
  for (const Node name : with_aliases(node)) facts_->recall_mentions(name, mentions_);
  for (const Query list : mentions_) admit(list.node);
  std::erase_if(mentions_, [&](Query list) {
    return lists_loaded(list.node) || gone(list.node) || state_of(list.node) == NodeState::merged;
  });
  add_unconfirmed({node, Direction::out});
  if (traits_.directed) add_unconfirmed({node, Direction::in});
  loading_seconds_ += watch.seconds();

  // An empty list counts as closed until a single edge holds against it.
  for (const Direction direction : {Direction::out, Direction::in}) {
    const Query own{node, direction};
    if (!evidence_.may_be_private(own) || state(own) != ListState::complete) continue;
    for (const Node neighbor : std::vector(rows_[own].begin(), rows_[own].end())) {
      if (state(own) == ListState::complete) load_lists(neighbor);
    }
  }
}

void Knowledge::add_unconfirmed(Query query) {
  if (mentions_.empty()) return;
  const Node node = query.node;
  // A mark has a bit for each of the node's lists that the other node belongs in.
  const auto bit_of = [](Direction direction) { return 1U << static_cast<unsigned>(direction); };
  constexpr std::uint8_t both_ways = 3;
  constexpr std::uint8_t joined = 4;
  const auto for_each_own_entry = [&](const auto& visit) {
    for (const Direction direction : {Direction::out, Direction::in}) {
      if (paired_ != Edges::mutual) break;
      for (const Node entry : evidence_.lists().entries({node, direction}))
        visit(marks_[entry], bit_of(direction));
    }
    for (const Node neighbor : rows_[query]) visit(marks_[neighbor], joined);
  };
  for_each_own_entry([](std::uint8_t& mark, unsigned bit) { mark |= bit; });
  for (const Query list : mentions_) marks_[list.node] |= bit_of(opposite(list.direction));

  scratch_.clear();
  for (const Query list : mentions_) {
    const Node other = list.node;
    unsigned mark = std::exchange(marks_[other], 0);
    if (mark == 0 || mark >= joined) continue;
    if (paired_ == Edges::mutual && mark != both_ways &&
        evidence_.has_facts_besides_lists(node, other)) {
      if (evidence_.link(node, other).present()) mark |= bit_of(Direction::out);
      if (evidence_.link(other, node).present()) mark |= bit_of(Direction::in);
    }
    if (paired_ == Edges::mutual ? mark == both_ways
                                 : !traits_.directed || (mark & bit_of(query.direction)) != 0)
      scratch_.push_back(other);
  }
  for_each_own_entry([](std::uint8_t& mark, unsigned) { mark = 0; });
  rows_.add(query, scratch_);
}

bool Knowledge::has_edge(Node node, Direction direction) {
  while (!edges(node, direction).empty()) {
    const Node neighbor = edges(node, direction).front();
    if (lists_loaded(neighbor)) return true;
    load_lists(neighbor);
  }
  return false;
}

void Knowledge::load_all() {
  const Stopwatch watch;
  load_all_lists();
  if (!has_rows_) build_rows();
  loading_seconds_ += watch.seconds();
}

// Lists that are here already take their place by age. For those without dates, that place is all
// that tells which is newer.
void Knowledge::load_all_lists() {
  if (all_loaded_) return;
  if (std::exchange(by_node_, false) && has_rows_) start_over();
  all_loaded_ = true;
  const std::vector<Arrival> earlier = std::exchange(arrivals_, {});
  std::array<std::vector<bool>, 2> placed;
  const auto place = [&](Query query) {
    if (!dated()) own_->set_order(query, ++undated_lists_);
    arrivals_.push_back({query, 0});
  };
  const auto offer = [&](Query query, const auto& fact) {
    admit(query.node);
    fetchable(query) ? learn(fact) : place(query);
    placed[own_->side(query)].resize(node_count_);
    placed[own_->side(query)][query.node] = true;
  };
  if (dated()) {
    facts_->recall_all([&](const Fact& fact) {
      if (const auto* list = std::get_if<DatedList>(&fact)) return offer(list->list.query, fact);
      if (const auto* pair = std::get_if<ListPair>(&fact)) return offer(pair->out.list.query, fact);
      learn(fact);
    });
  } else {
    oracle_.for_each_cached([&](const List& list) { offer(list.query, list); });
  }
  for (const auto& [query, requests] : earlier) {
    const auto& marks = placed[own_->side(query)];
    if (query.node >= marks.size() || !marks[query.node]) place(query);
  }
}

std::size_t Knowledge::bytes() const {
  return evidence_.bytes() + paired_lists_.bytes() + newest_.bytes() + rows_.bytes() +
         counts_.bytes() + arrivals_.size() * sizeof(Arrival);
}

bool Knowledge::evict_if_full() {
  return extent_ && bytes() > cache_memory_ && start_over_by_node();
}

void Knowledge::refresh() {
  if (extent_ && facts_->extent().value_or(*extent_).entries != extent_->entries &&
      start_over_by_node())
    expect(0);
}

bool Knowledge::start_over_by_node() {
  const std::optional<Extent> now = facts_->extent();
  if (!now) return false;
  extent_ = now;
  expected_inquiries_ = 0;
  by_node_ = true;
  start_over();
  admit(now->highest_node);
  return true;
}

void Knowledge::start_over() {
  const auto release = [](auto&... members) {
    ((members = std::remove_reference_t<decltype(members)>()), ...);
  };
  release(newest_, arrivals_, loaded_, in_rows_, early_links_, lost_edges_, gone_neighbors_,
          counts_kept_, counts_);
  evidence_.drop_lists_and_links();
  paired_lists_.reset();
  rows_ = EdgeRows(traits_.directed);
  all_loaded_ = has_rows_ = false;
  ++revision_;
  fit();
  for (const auto& [node, fact] : evidence_.node_facts()) clear_lists(node);
}

}  // namespace wormpath
