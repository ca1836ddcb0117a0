#include "web/views/next_steps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "wormpath/text.hpp"

namespace wormpath::web {
namespace {

std::string pause_message(const JobState& job) {
  switch (job.pause) {
    case Pause::by_user: return "Stopped. What was fetched is kept.";
    case Pause::by_user_in_this_tab:
      return "Stopped here. Another tab is asking the same question, so it goes on there.";
    case Pause::unwatched:
      return "Stopped, because no tab was showing this question. What was fetched is kept.";
    case Pause::cap:
      return fmt::format("Stopped at the cap of {}. What was fetched is kept.",
                         counted(job.cap, "request"));
    case Pause::run_budget:
      return "The budget of this run is spent. What was fetched is kept. To go on, stop wormpath "
             "serve in its terminal, start it again, and ask this question again.";
    case Pause::store_only: break;
  }
  return "This is what the store has. Going further takes requests.";
}

Json continue_step(const std::string& label, std::uint64_t cap) {
  return {{"label", label}, {"action", "continue"}, {"cap", cap == unlimited ? Json() : Json(cap)}};
}

Json ask_step(const std::string& label, Json change) {
  return {{"label", label}, {"action", "ask"}, {"change", std::move(change)}};
}

void add_ways_to_continue(const JobState& job, Json& steps) {
  constexpr std::uint64_t raise_factor = 10;
  const std::uint64_t cap = job.cap == 0 ? default_cap : job.cap;
  if (job.phase == Phase::failed) {
    if (job.end.kind != AttemptEnd::Kind::bad_input)
      steps.push_back(continue_step("Try again", cap));
    return;
  }
  if (job.phase != Phase::stopped || job.pause == Pause::run_budget) return;
  steps.push_back(continue_step("Continue", cap));
  if (job.pause != Pause::cap || cap > unlimited / raise_factor) return;
  steps.push_back(continue_step("Continue for up to " + counted(raise_factor * cap, "request"),
                                raise_factor * cap));
}

/// A list that cannot be read keeps an answer from being proven. Without its owner, it is no
/// obstacle.
void add_way_around_obstacle(const JobState& job, const Json& avoided, PersonKeys& keys,
                             Json& steps) {
  const InquiryResult& result = *job.findings->path();
  const auto& list = result.answer.obstacle_list;
  if (!list || std::ranges::count(result.ends, list->node) > 0 || avoided.size() >= max_avoided)
    return;
  const Json owner = keys.describe(job.findings->person(list->node), "the unnamed person");
  Json avoid = Json::array();
  for (const Json& person : avoided) avoid.push_back(person["key"]);
  avoid.push_back(owner["key"]);
  steps.push_back(
      ask_step("Search without " + owner["label"].get<std::string>(), {{"avoid", avoid}}));
}

void add_other_paths(const JobState& job, const SourceAbilities& source, const Json& avoided,
                     PersonKeys& keys, Json& steps) {
  const InquiryResult& result = *job.findings->path();
  const Answer& answer = result.answer;
  if (answer.status == Status::not_found || answer.stop != Stop::none ||
      (answer.exact() && (!answer.all || answer.all->complete)))
    return;
  add_way_around_obstacle(job, avoided, keys, steps);
  const Circumstances& how = *result.circumstances;
  if (how.reading != Edges::either && std::ranges::count(source.edges, Edges::either) > 0) {
    steps.push_back(ask_step(fmt::format("Count {}s in either direction", how.terms.link),
                             {{"edges", word_for(Edges::either)}}));
  }
  if (answer.path.empty() && !avoided.empty())
    steps.push_back(ask_step("Leave nobody out", {{"avoid", nullptr}}));
}

void add_narrower_intervals(const JobState& job, Json& steps) {
  for (const PrecisionCost& cost : job.findings->study()->design.costs) {
    std::string label = cost.precision == 0 ? "Take every pair"
                        : job.question->kind == Question::Kind::brokers
                            ? fmt::format("Narrow to ±{:.3g}%", 100 * cost.precision)
                            : fmt::format("Narrow to ±{:.3g} hops", cost.precision);
    if (cost.more_requests) label += " (about " + counted(*cost.more_requests, "request") + ")";
    steps.push_back(ask_step(label, {{"precision", cost.precision}, {"pairs", nullptr}}));
  }
}

}  // namespace

std::string message_of(const JobState& job) {
  if (job.phase == Phase::queued) return "Waiting for another question, which is running now.";
  if (job.phase == Phase::stopped) return pause_message(job);
  return job.phase == Phase::failed ? job.end.message : "";
}

Json next_steps(const JobState& job, const SourceAbilities& source, const Json& avoided,
                PersonKeys& keys) {
  Json steps = Json::array();
  add_ways_to_continue(job, steps);
  if (job.phase == Phase::failed && job.end.kind == AttemptEnd::Kind::bad_input && !avoided.empty())
    steps.push_back(ask_step("Leave nobody out", {{"avoid", nullptr}}));
  if (!job.findings || (job.phase != Phase::done && job.phase != Phase::failed)) return steps;
  if (job.findings->path() != nullptr) {
    add_other_paths(job, source, avoided, keys, steps);
  } else if (job.phase == Phase::done) {
    add_narrower_intervals(job, steps);
  }
  return steps;
}

}  // namespace wormpath::web
