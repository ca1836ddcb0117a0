#include "routing/knowledge/dated_lists.hpp"

#include <algorithm>
#include <numeric>

#include "base/require.hpp"
#include "text/hash.hpp"

namespace wormpath {

namespace {

// Most lookups are for a node that the list lacks, and would have to search every page. So a list
// of several pages is followed by a Bloom filter of one byte per entry.
std::size_t filter_words(std::size_t pages, std::size_t entries) {
  return pages > 1 ? entries / sizeof(Node) + 1 : 0;
}

/// Returns the index of the filter word for a node, and the node's bits in that word.
std::pair<std::size_t, Node> filter_place(Node node, std::size_t words) {
  const std::uint64_t hash = mix(node);
  return {(hash >> 32) * words >> 32,
          1U << (hash & 31) | 1U << (hash >> 5 & 31) | 1U << (hash >> 10 & 31)};
}

}  // namespace

void DatedLists::fit(std::size_t node_count) {
  for (std::size_t i = 0; i < (shape_.two_sided ? 2U : 1U); ++i) {
    states_[i].resize(node_count);
    shape_.dense ? dense_lists_[i].resize(node_count) : lists_[i].fit(node_count);
  }
}

void DatedLists::put(const List& list, std::span<const PageDate> pages) {
  WORMPATH_REQUIRE(!pages.empty() && list.query.node < states_[0].size());
  Node* const copy = arena_.allocate(header + list.neighbors.size() +
                                     filter_words(pages.size(), list.neighbors.size()));
  copy[first_page] = static_cast<Node>(pages_.size());
  copy[page_count] = static_cast<Node>(pages.size());
  Node* end = copy + header;
  std::span<const Node> rest = list.neighbors;
  for (const PageDate& page : pages) {
    WORMPATH_REQUIRE(page.entries <= rest.size());
    Node* const begin = end;
    end = std::ranges::remove_copy(rest.first(page.entries), begin, list.query.node).out;
    if (shape_.sorted) std::sort(begin, end);
    pages_.push_back({static_cast<std::uint32_t>(end - begin), page.date});
    rest = rest.subspan(page.entries);
  }
  copy[entry_count] = static_cast<Node>(end - copy - header);
  const std::span filter(end, filter_words(pages.size(), copy[entry_count]));
  std::ranges::fill(filter, 0);
  for (const Node* entry = copy + header; entry != end && !filter.empty(); ++entry) {
    const auto [word, bits] = filter_place(*entry, filter.size());
    filter[word] |= bits;
  }
  place(list.query, copy);
  set_state(list.query, list.state);
}

// Equal dates usually mean equal pages. The checksum covers a source that gives no dates, and
// entries that have been renamed by a merge.
bool DatedLists::has(const List& list, std::span<const PageDate> dates) const {
  const auto checksum = [](std::span<const Node> nodes) {
    return std::transform_reduce(nodes.begin(), nodes.end(), std::uint64_t{0}, std::plus(), mix);
  };
  const auto is_same = [](const PageDate& a, const PageDate& b) {
    return a.entries == b.entries && a.date == b.date;
  };
  return shape_.sorted && state(list.query) == list.state &&
         std::ranges::equal(pages(list.query), dates, is_same) &&
         checksum(entries(list.query)) == checksum(list.neighbors);
}

void DatedLists::put(const List& list, std::uint32_t order) {
  Node* const copy = arena_.allocate(header + list.neighbors.size());
  const Node* const end =
      std::ranges::remove_copy(list.neighbors, copy + header, list.query.node).out;
  copy[first_page] = order;
  copy[page_count] = 0;
  copy[entry_count] = static_cast<Node>(end - copy - header);
  place(list.query, copy);
  set_state(list.query, list.state);
}

void DatedLists::clear(Node node, std::optional<ListState> state) {
  for (const Direction direction : {Direction::out, Direction::in}) {
    if (find({node, direction}) != nullptr) place({node, direction}, nullptr);
    states_[side({node, direction})][node] = state ? code_of(*state) : never_fetched;
  }
}

void DatedLists::set_order(Query query, std::uint32_t order) {
  if (Node* list = find(query)) list[first_page] = order;
}

LinkObservation DatedLists::observe(Query query, Node other) const {
  const Node* list = find(query);
  if (list == nullptr) return {};
  const PageDate whole{list[entry_count], {list[first_page]}};
  const std::span<const PageDate> dates =
      list[page_count] == 0 ? std::span(&whole, 1) : pages(query);
  std::span<const Node> rest = entries(query);
  bool may_be_listed = true;
  if (const std::size_t words = filter_words(list[page_count], rest.size()); words > 0) {
    const auto [word, bits] = filter_place(other, words);
    may_be_listed = (list[header + rest.size() + word] & bits) == bits;
  }
  for (const PageDate& page : dates.first(may_be_listed ? dates.size() : 0)) {
    const auto listed = rest.first(page.entries);
    if (shape_.sorted ? std::ranges::binary_search(listed, other)
                      : std::ranges::find(listed, other) != listed.end()) {
      return {LinkStatus::present, page.date.order};
    }
    rest = rest.subspan(page.entries);
  }
  if (state(query) != ListState::complete) return {};
  return {LinkStatus::absent, dates.front().date.order};
}

}  // namespace wormpath
