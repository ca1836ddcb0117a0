#include "routing/knowledge/own_lists.hpp"

#include <algorithm>
#include <array>
#include <unordered_set>
#include <utility>

namespace wormpath {

OwnLists::OwnLists(const SourceProfile& source, const NodeStates& nodes, Evidence& evidence)
    : nodes_(nodes),
      evidence_(evidence),
      paired_(source.paired),
      dated_(source.facts != nullptr),
      lists_gone_nodes_(source.traits.lists_gone_nodes),
      lists_(paired_ ? &combined_ : &evidence.lists()) {}

std::size_t OwnLists::bytes() const {
  return combined_.bytes() + newest_.bytes() + arrivals_.size() * sizeof(Arrival);
}

void OwnLists::fit(std::size_t node_count) {
  if (!paired_) return;
  combined_.fit(node_count);
  newest_.fit(node_count);
  marks_.resize(node_count);
}

void OwnLists::clear() {
  combined_.reset();
  newest_ = SparseVector<NewestPage>();
  arrivals_ = std::vector<Arrival>();
}

void OwnLists::clear_node(Node node) {
  const auto state = nodes_.state_of(node) == NodeState::merged ? std::optional(ListState::complete)
                     : nodes_.gone(node)                        ? std::optional(ListState::gone)
                                                                : std::nullopt;
  evidence_.lists().clear(node, state);
  lists_->clear(node, state);
}

void OwnLists::put_dated(List list, std::span<const PageDate> pages) {
  const Node owner = list.query.node;
  if (nodes_.merges() > 0) {
    // An entry that merging has turned into a repeat is replaced by the list's owner, which
    // DatedLists leaves out. Removing the entry here would shift the page boundaries.
    std::unordered_set<Node> seen;
    scratch_.clear();
    for (const Node entry : list.neighbors) {
      const Node canonical = nodes_.canonical(entry);
      scratch_.push_back(seen.insert(canonical).second ? canonical : owner);
    }
    list.neighbors = scratch_;
  }
  // A source sends one list of a pair again with every page of the other. Each copy takes memory.
  if (!evidence_.lists().has(list, pages)) evidence_.lists().put(list, pages);
  if (paired_) newest_.edit(owner).order = std::max(newest_[owner].order, pages.back().date.order);
}

// If the node's two lists settle an edge and are newer than the neighbor's lists, no lookup is
// needed. In other cases the neighbor's lists count too: two celebrities who follow each other are
// in neither's capped list of followers, but each is in the other's list of follows.
void OwnLists::combine(Node node, ListState state) {
  const DatedLists& sent = evidence_.lists();
  const std::array queries{Query{node, Direction::out}, Query{node, Direction::in}};
  // Both `marks_` and `complete` have bit 0 for the out-list and bit 1 for the in-list.
  constexpr std::uint8_t out_only = 1;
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
  // The list of followers is not needed once it is known which of the node's follows follow back.
  const auto is_decided = [&](Node entry) {
    return evidence_.has_test_result(entry, node) ||
           evidence_.link(entry, node).status != LinkStatus::unknown;
  };
  if (paired_ == Edges::mutual && complete == out_only && evidence_.was_tested(node) &&
      std::ranges::all_of(sent.entries(queries[0]), is_decided))
    state = ListState::complete;
  scratch_.clear();
  for (const Query query : queries) {
    for (const Node entry : sent.entries(query)) {
      const std::uint8_t listed = std::exchange(marks_[entry], 0);
      if (listed == 0) continue;
      const std::int64_t newest = newest_[entry].order;
      const bool own_lists_decide =
          !evidence_.has_facts_besides_lists(node, entry) &&
          (newest == no_page_yet ||
           (newest < first.order && (listed | complete) == in_both && complete != 0 &&
            !evidence_.may_be_private(queries[0]) && !evidence_.may_be_private(queries[1])));
      const bool by_own_lists = paired_ == Edges::either || listed == in_both;
      // A neighbor that is gone stays in the list, because it keeps the lower bound from closing.
      if (own_lists_decide ? by_own_lists
          : nodes_.gone(entry)
              ? by_own_lists || evidence_.edge({node}, entry) == LinkStatus::present
              : evidence_.joined({node}, entry))
        scratch_.push_back(entry);
    }
  }
  std::ranges::sort(scratch_);
  const PageDate page{static_cast<std::uint32_t>(scratch_.size()), first};
  combined_.put({{node}, scratch_, state}, {&page, 1});
}

void OwnLists::repeat_arrival(Query query) {
  if (!dated_) lists_->set_order(query, ++undated_lists_);
  add_arrival({query, 0});
}

std::vector<OwnLists::Arrival> OwnLists::take_arrivals() {
  return std::exchange(arrivals_, {});
}

}  // namespace wormpath
