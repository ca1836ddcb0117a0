#include "report/path_picture.hpp"

#include <fmt/format.h>

#include "report/answer_parts.hpp"

namespace wormpath {

std::string PublicNames::label(Node node) {
  const std::optional<bool> discreet = directory_.is_discreet(node);
  if (discreet == false) return directory_.name(node);
  some_unchecked_ = some_unchecked_ || !discreet;
  return fmt::format("unnamed {}", unnamed_.emplace(node, unnamed_.size() + 1).first->second);
}

Picture::Box PublicNames::box(Node node, std::uint32_t layer, bool chosen) {
  Picture::Box box{
      .label = label(node), .layer = layer, .chosen = chosen, .unnamed = unnamed_.contains(node)};
  if (!box.unnamed) box.url = directory_.profile_url(node);
  return box;
}

std::size_t gather_paths(const Answer& answer, PathUnion& shown) {
  std::size_t drawn = 0;
  for (const auto& path : paths_of(answer))
    drawn += static_cast<std::size_t>(shown.add(path, answer.exact()));
  return drawn;
}

Picture path_picture(const Answer& answer, const PathUnion& shown, PublicNames& names) {
  Picture picture{.lines = shown.lines(), .layered = true};
  for (std::size_t i = 0; i < shown.nodes.size(); ++i) {
    picture.boxes.push_back(names.box(shown.nodes[i], shown.hops[i],
                                      shown.hops[i] == 0 || shown.hops[i] == answer.length()));
    picture.boxes.back().open =
        answer.obstacle_list && answer.obstacle_list->node == shown.nodes[i];
  }
  return picture;
}

std::string to_svg(const Answer& answer, const Circumstances& circumstances,
                   const Directory& directory) {
  if (answer.path.empty()) return "";
  PathUnion shown(true);
  gather_paths(answer, shown);
  PublicNames names(directory);
  Picture picture = path_picture(answer, shown, names);
  picture.title = fmt::format("From {} to {}", names.label(answer.path.front()),
                              names.label(answer.path.back()));
  picture.directed = circumstances.traits.directed;
  return draw(picture).svg;
}

}  // namespace wormpath
