#include "report/answer_parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>

#include "wormpath/text.hpp"

namespace wormpath {

Directory Directory::of(Source& source) {
  return {[&source](Node node) { return source.id(node); },
          [&source](Node node) { return source.name(node); },
          [&source](Node node) { return source.is_discreet(node); },
          [&source](Node node) { return source.profile_url(node); }};
}

std::string_view word_for(Status status) {
  return std::array{"found", "no_path", "not_found", "undecided"}[static_cast<std::size_t>(status)];
}

std::string_view word_for(Ring ring) {
  return std::array{"inner", "outer", "periphery"}[static_cast<std::size_t>(ring)];
}

std::string_view word_for(ListState state) {
  return std::array{
      "complete", "partial", "hidden", "gone", "unfinished", "failed"}[static_cast<std::size_t>(
      state)];
}

std::span<const PathSet::Waypoint> shown_waypoints(const PathSet& set) {
  constexpr std::size_t max_waypoints = 20;
  return std::span(set.waypoints).first(std::min(set.waypoints.size(), max_waypoints));
}

std::string_view reason_for(const Answer& answer) {
  if (!has_bound(answer) || (answer.exact() && (!answer.all || answer.all->complete))) return "";
  if (!answer.refusal.empty()) return "name";
  if (answer.stop == Stop::budget) return "budget";
  if (answer.stop == Stop::offline) return "offline";
  if (answer.ambiguity == Ambiguity::unvetted_node) return "unvetted";
  if (answer.ambiguity == Ambiguity::unlisted_id) return "name";
  if (answer.ambiguity == Ambiguity::contradiction) return "contradiction";
  if (answer.obstacle) return word_for(*answer.obstacle);
  return answer.status == Status::undecided ? "failed" : "";
}

std::optional<double> notable_age(const Answer& answer) {
  using namespace std::chrono;
  if (!answer.as_of) return std::nullopt;
  const duration<double> age = system_clock::now().time_since_epoch() - milliseconds(*answer.as_of);
  return age > hours(1) ? std::optional(age.count()) : std::nullopt;
}

std::vector<std::string> words_for(std::span<const Node> path,
                                   const std::function<std::string(Node)>& word_for_node) {
  std::vector<std::string> words(path.size());
  std::ranges::transform(path, words.begin(), std::cref(word_for_node));
  return words;
}

bool has_bound(const Answer& answer) {
  return answer.status == Status::found || answer.status == Status::undecided;
}

std::set<std::string> discreet_on(std::span<const std::vector<Node>> paths,
                                  const Directory& directory) {
  std::set<std::string> ids;
  for (const auto& path : paths) {
    for (const Node node : path) {
      if (directory.is_discreet(node) == true) ids.insert(directory.id(node));
    }
  }
  return ids;
}

std::span<const std::vector<Node>> paths_of(const Answer& answer) {
  return answer.all && !answer.all->paths.empty() ? answer.all->paths : std::span(&answer.path, 1);
}

std::string describe_paths(const Answer& answer) {
  const PathSet& set = answer.all.value();
  std::string count = set.count;
  for (std::size_t end = count.size(); end > 3; end -= 3) count.insert(end - 3, ",");
  const std::string paths =
      fmt::format("{} {}path{} of {}", count, answer.exact() ? "shortest " : "known ",
                  count == "1" ? "" : "s", counted(answer.length(), "hop"));
  return paths + (set.complete ? ", and no others"
                  : answer.exact()
                      ? ", and perhaps more"
                      : fmt::format("; the shortest has at least {}", answer.lower_bound));
}

std::string headline(const Answer& answer) {
  const std::string hops = counted(answer.length(), "hop");
  if (answer.status == Status::no_path) return "There is no path";
  if (answer.status == Status::not_found)
    return fmt::format("The {} was not found", answer.source_missing ? "source" : "target");
  if (answer.path.empty()) return "No path is known yet";
  if (answer.all)
    return (answer.all->count == "1" ? "There is " : "There are ") + describe_paths(answer);
  return answer.exact() ? "The shortest path has " + hops + ", and that is proven"
                        : fmt::format("This path has {}, and the shortest has at least {}", hops,
                                      answer.lower_bound);
}

FactDates dates_of(const Answer& answer) {
  FactDates dates;
  dates.include(answer.as_of);
  dates.include(answer.newest_fact);
  return dates;
}

std::string describe_dates(const FactDates& dates) {
  if (!dates.oldest || !dates.newest) return "";
  const auto day = [](std::int64_t date) { return utc_time(date).substr(0, 10); };
  const auto minute = [](std::int64_t date) { return utc_time(date).substr(11, 5); };
  const std::int64_t oldest = *dates.oldest;
  const std::int64_t newest = *dates.newest;
  if (day(oldest) != day(newest))
    return fmt::format("between {} and {} (UTC)", day(oldest), day(newest));
  if (minute(oldest) == minute(newest))
    return fmt::format("on {} at {} UTC", day(oldest), minute(oldest));
  return fmt::format("on {} between {} and {} UTC", day(oldest), minute(oldest), minute(newest));
}

std::string distance_text(const DistanceTable::Cell& cell, const DistanceSymbols& symbols) {
  using Kind = DistanceTable::Cell::Kind;
  if (cell.kind == Kind::unknown) return std::string(symbols.unknown);
  if (cell.kind == Kind::no_path) return std::string(symbols.no_path);
  return fmt::format("{}{}", cell.kind == Kind::at_most ? symbols.at_most : "", cell.hops);
}

}  // namespace wormpath
