#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "graph/graph.hpp"
#include "graph/id_table.hpp"

namespace wormpath {

/// Converts the ids of links to node numbers, for the readers of graphs. In a big IdTable each
/// lookup misses the CPU cache, so links wait in a short queue and are looked up together.
class LinkNumberer {
 public:
  /// The numbered links are appended to `links`, at the latest by `flush`.
  LinkNumberer(IdTable& ids, std::vector<Link>& links) : ids_(ids), links_(links) {}

  void add(std::string_view source, std::string_view target) {
    if (queued_ == batch_ids) flush();
    ends_[queued_++] = text_.append(source).size();
    ends_[queued_++] = text_.append(target).size();
  }

  /// Adds the link and its reverse.
  void add_both_ways(std::string_view source, std::string_view target) {
    add(source, target);
    is_two_way_[queued_ / 2 - 1] = true;
  }

  void flush();

 private:
  static constexpr std::size_t batch_ids = IdTable::batch_size;

  IdTable& ids_;
  std::vector<Link>& links_;
  std::string text_;                           ///< The queued ids, concatenated.
  std::array<std::size_t, batch_ids> ends_{};  ///< The offset in `text_` at which each id ends.
  std::array<bool, batch_ids / 2> is_two_way_{};
  std::size_t queued_ = 0;
};

}  // namespace wormpath
