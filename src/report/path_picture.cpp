#include "report/path_picture.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/answer_parts.hpp"

namespace wormpath {

std::size_t PathUnion::add_paths(const Answer& answer) {
  std::size_t added = 0;
  for (const auto& path : paths_of(answer)) {
    if (try_add(path, answer.exact() ? Proof::shortest : Proof::unproven)) ++added;
  }
  return added;
}

bool PathUnion::try_add(std::span<const Node> path, Proof proof) {
  const auto new_nodes = static_cast<std::size_t>(
      std::ranges::count_if(path, [&](Node node) { return !positions_.contains(node); }));
  if (!nodes_.empty() && nodes_.size() + new_nodes > Picture::max_boxes) return false;
  for (std::size_t hop = 0; hop < path.size(); ++hop) {
    if (positions_.emplace(path[hop], nodes_.size()).second) {
      nodes_.push_back(path[hop]);
      hops_.push_back(static_cast<std::uint32_t>(hop));
    }
    if (hop == 0) continue;
    std::pair ends(positions_[path[hop - 1]], positions_[path[hop]]);
    if (directions_ == Directions::merged && ends.first > ends.second)
      std::swap(ends.first, ends.second);
    is_proven_[ends] = is_proven_[ends] || proof == Proof::shortest;
  }
  return true;
}

std::vector<Picture::Line> PathUnion::lines() const {
  std::vector<Picture::Line> all;
  all.reserve(is_proven_.size());
  for (const auto& [ends, proven] : is_proven_) all.push_back({ends.first, ends.second, !proven});
  return all;
}

std::string PublicNames::label(Node node) {
  const std::optional<bool> discreet = directory_.is_discreet(node);
  if (discreet == false) return directory_.name(node);
  some_unchecked_ = some_unchecked_ || !discreet;
  const std::size_t next_number = placeholder_numbers_.size() + 1;
  return fmt::format("unnamed {}", placeholder_numbers_.emplace(node, next_number).first->second);
}

Picture::Box PublicNames::box(Node node, std::uint32_t layer) {
  Picture::Box box{.label = label(node), .layer = layer};
  box.unnamed = placeholder_numbers_.contains(node);
  if (!box.unnamed) box.url = directory_.profile_url(node);
  return box;
}

Picture path_picture(const Answer& answer, const PathUnion& paths, PublicNames& names) {
  Picture picture{.lines = paths.lines(), .layered = true};
  for (std::size_t i = 0; i < paths.nodes().size(); ++i) {
    const Node node = paths.nodes()[i];
    Picture::Box& box = picture.boxes.emplace_back(names.box(node, paths.hop_of(i)));
    box.highlighted = box.layer == 0 || box.layer == answer.length();
    box.incomplete = answer.obstacle_list && answer.obstacle_list->node == node;
  }
  return picture;
}

std::string to_svg(const Answer& answer, const Circumstances& circumstances,
                   const Directory& directory) {
  return to_svg(answer, circumstances, directory, nullptr);
}

std::string to_svg(const Answer& answer, const Circumstances& circumstances,
                   const Directory& directory, const std::function<bool()>& interrupted) {
  if (answer.path.empty()) return "";
  PathUnion paths(PathUnion::Directions::kept);
  paths.add_paths(answer);
  PublicNames names(directory);
  Picture picture = path_picture(answer, paths, names);
  picture.title = fmt::format("From {} to {}", names.label(answer.path.front()),
                              names.label(answer.path.back()));
  picture.directed = circumstances.traits.directed;
  return draw(picture, interrupted).svg;
}

}  // namespace wormpath
