#include "formats/link_numberer.hpp"

#include <span>
#include <utility>

namespace wormpath {

void LinkNumberer::flush() {
  const std::size_t count = std::exchange(queued_, 0);
  if (count == 0) return;
  std::array<std::string_view, batch_ids> ids;
  for (std::size_t at = 0, begin = 0; at < count; begin = ends_[at++]) {
    ids[at] = {text_.data() + begin, ends_[at] - begin};
  }
  const std::array<Node, batch_ids> nodes = ids_.intern_batch(std::span(ids).first(count));
  for (std::size_t at = 0; at < count; at += 2) {
    links_.push_back({nodes[at], nodes[at + 1]});
    if (std::exchange(is_two_way_[at / 2], false)) links_.push_back({nodes[at + 1], nodes[at]});
  }
  text_.clear();
}

}  // namespace wormpath
