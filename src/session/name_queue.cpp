#include "session/name_queue.hpp"

namespace wormpath {

void append_shown_nodes(const Answer& answer, std::vector<Node>& nodes) {
  nodes.insert(nodes.end(), answer.path.begin(), answer.path.end());
  if (!answer.all) return;
  // Very many paths pass through comparatively few nodes.
  std::unordered_set<Node> on_paths;
  for (const std::vector<Node>& path : answer.all->paths) on_paths.insert(path.begin(), path.end());
  nodes.insert(nodes.end(), on_paths.begin(), on_paths.end());
  for (const PathSet::Waypoint& waypoint : shown_waypoints(*answer.all))
    nodes.push_back(waypoint.node);
}

void NameQueue::add(std::size_t index, const Answer& answer) {
  constexpr double max_seconds_held = 30;
  HttpOracle* api = source_.api();
  if (api == nullptr) return deliver_(index, answer);
  std::vector<Node> shown;
  if (api->endpoint().config().node.names_are_labels) append_shown_nodes(answer, shown);
  for (const Node node : shown) {
    if (api->lacks_name(node)) unnamed_.insert(node);
  }
  if (unnamed_.empty()) return deliver_(index, answer);
  if (held_.empty()) held_for_ = {};
  held_.emplace_back(index, answer);
  const bool is_request_full =
      unnamed_.size() + 2 * answer.path.size() > api->endpoint().config().profiles.most;
  if (is_request_full || held_for_.seconds() > max_seconds_held) flush();
}

void NameQueue::flush() {
  if (held_.empty()) return;
  const std::uint64_t spent = source_.spend().requests;
  source_.oracle().fetch_profiles(std::vector(unnamed_.begin(), unnamed_.end()));
  unnamed_.clear();
  held_.front().second.requests += source_.spend().requests - spent;
  for (const auto& [index, answer] : std::exchange(held_, {})) deliver_(index, answer);
}

}  // namespace wormpath
