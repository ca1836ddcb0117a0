#include "oracle/graph/modelled_lists.hpp"

#include <algorithm>

#include "text/hash.hpp"

namespace wormpath {

std::span<const PageDate> ModelledLists::pages(Query list) const {
  const auto found = pages_.find({list.node, list.direction});
  if (found == pages_.end()) return {};
  return found->second;
}

// Each list starts at an offset of its own, so that first pages do not all hold the same nodes.
List ModelledLists::so_far(Query list, std::vector<Node>& entries) const {
  const std::span<const PageDate> read = pages(list);
  const auto all = graph_.neighbors(list.node, list.direction);
  std::size_t size = 0;
  for (const PageDate& page : read) size += page.entries;
  entries.resize(size);
  for (std::size_t i = 0; i < size; ++i)
    entries[i] = all[(mix(list.node) % all.size() + i) % all.size()];
  const ListState state = !read.empty() && size == all.size() ? ListState::complete
                          : size >= most_entries_             ? ListState::partial
                                                              : ListState::unfinished;
  return {list, entries, state, 0, static_cast<std::uint32_t>(read.size())};
}

std::vector<Node> ModelledLists::add_page(Query list, std::size_t room, Date date) {
  std::vector<Node> entries;
  const std::size_t before = so_far(list, entries).neighbors.size();
  const std::size_t size =
      std::min(room, graph_.neighbors(list.node, list.direction).size() - before);
  pages_[{list.node, list.direction}].push_back({static_cast<std::uint32_t>(size), date});
  const std::span<const Node> added = so_far(list, entries).neighbors.subspan(before);
  return {added.begin(), added.end()};
}

}  // namespace wormpath
