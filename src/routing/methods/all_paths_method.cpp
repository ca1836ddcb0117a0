#include "routing/methods/all_paths_method.hpp"

#include <algorithm>
#include <tuple>

#include "routing/search/path_checks.hpp"

namespace wormpath {

Answer& AllPathsMethod::route(Node source, Node target) {
  Answer& result = prover_.run_inquiry(source, target, [&](Node from, Node to, Answer& answer) {
    prover_.tighten(from, to, 0, answer);
    // What is fetched for the other paths can rule out the first one, so the search may have to be
    // repeated.
    while (answer.status == Status::found && answer.stop == Stop::none) {
      const std::size_t length = answer.length();
      const std::uint64_t revision = gateway_.knowledge().graph().revision();
      answer.stop = fetch_rest(from, to, answer);
      prover_.tighten(from, to, 0, answer);
      if (answer.length() == length && gateway_.knowledge().graph().revision() == revision) break;
    }
    return Prover::EndsExist::unchecked;
  });
  if (promises_proof_) withhold_if_unproven(result, 0);
  if (result.status == Status::no_path) result.all = PathSet{.complete = true};
  if (result.status == Status::found) add_paths(result);
  return result;
}

Stop AllPathsMethod::fetch_rest(Node source, Node target, const Answer& answer) {
  const auto length = static_cast<std::uint32_t>(answer.length());
  prover_.report_search(source, target, answer.path, answer.lower_bound);
  const Stop stop = answer.exact() ? fetcher_.fetch(source, target, length) : Stop::none;
  if (stop != Stop::none) return stop;
  return gateway_.fetch(dag_.build_dag(source, target, length));
}

void AllPathsMethod::add_paths(Answer& answer) {
  if (answer.length() == 0) {
    answer.all = PathSet{"1", true, {std::min<std::size_t>(1, max_paths_), answer.path}};
    return;
  }
  const Node source = answer.path.front();
  const Node target = answer.path.back();
  const auto length = static_cast<std::uint32_t>(answer.length());
  const bool all_verified = dag_.build_dag(source, target, length).empty();
  PathSet& set = answer.all.emplace(dag_.paths(max_paths_));
  if (!set.paths.empty()) answer.path = set.paths.front();
  for (const PathSet::Waypoint& waypoint : set.waypoints)
    add_dates(answer, gateway_.knowledge().dates_of(waypoint.node));
  if (!answer.exact()) return;
  const auto unlisted = prover_.open_unlisted_end(source, target);
  set.complete = all_paths_.is_proven(source, target, length) && all_verified &&
                 !dag_.unvettable() && (!unlisted || length == 1);
  add_dates(answer, all_paths_.dates());
  if (set.complete) {
    answer.stop = Stop::none;
  } else if (const auto node = dag_.unvettable()) {
    note_ambiguity(answer, Ambiguity::unvetted_node, {*node});
  } else if (const auto obstacle = all_paths_.obstacle()) {
    std::tie(answer.obstacle_list, answer.obstacle) = *obstacle;
  } else if (unlisted) {
    answer.obstacle_list = unlisted;
    answer.obstacle = ListState::partial;
  }
}

}  // namespace wormpath
