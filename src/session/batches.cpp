#include "session/batches.hpp"

#include <fmt/format.h>

#include <unordered_set>
#include <utility>

#include "session/answering.hpp"
#include "session/forecasts.hpp"
#include "session/limits.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// Returns the outcome of a single path. `so_far` is the outcome of the work that went before it.
Outcome outcome_of(const Answer& answer, Outcome so_far) {
  if (answer.status == Status::found) return so_far;
  if (answer.status != Status::undecided) return Outcome::no_path;
  const bool keeps_failing =
      answer.stop == Stop::none && answer.obstacle.value_or(ListState::failed) == ListState::failed;
  return keeps_failing ? Outcome::api_failed : Outcome::unfinished;
}

/// Answers a batch whose options have been checked. `observe` sees each answer with its position.
void run_batch(Call& call, std::span<const Inquiry> inquiries, const BatchCall& options,
               BatchResult& result, const AnswerSink& observe) {
  check_listed_paths(options.routing.max_paths);
  result.inquiries = inquiries.size();
  result.circumstances =
      std::make_shared<const Circumstances>(circumstances_of(call, options.routing));
  if (!options.on_answer) result.answers.reserve(inquiries.size());
  AnswerCounts counts;
  BatchForecast forecast(call, options.routing, inquiries);
  answer_inquiries(call, inquiries, options.routing, Asking::batch,
                   [&](std::size_t index, InquiryResult& each) {
                     counts.add(each.answer);
                     forecast.add(each.answer);
                     observe(index, each.answer);
                     if (!options.on_answer) return result.answers.push_back(std::move(each));
                     describe_people(call.source(), {&each, 1});
                     options.on_answer(each);
                   });
  describe_people(call.source(), result.answers);
  if (counts.total() == inquiries.size())
    call.session.activity.report_progress({"pairs", inquiries.size(), inquiries.size()});
  if (counts.with(Status::undecided) > 0) call.set_outcome(Outcome::unfinished);
  call.summary.answers = std::move(counts);
}

std::vector<std::string> without_repeats(std::span<const std::string> names) {
  std::vector<std::string> different;
  std::unordered_set<std::string_view> seen;
  for (const std::string& name : names) {
    if (seen.insert(name).second) different.push_back(name);
  }
  return different;
}

}  // namespace

void answer_path(Call& call, const Inquiry& inquiry, const PathCall& options, PathResult& result) {
  check_listed_paths(options.max_paths);
  check_path_options(call, options);
  result.circumstances = std::make_shared<const Circumstances>(circumstances_of(call, options));
  answer_inquiries(call, {&inquiry, 1}, options, Asking::one_path,
                   [&](std::size_t, InquiryResult& only) { result.answered = std::move(only); });
  if (!result.answered) return;
  describe_people(call.source(), {&*result.answered, 1});
  const Answer& answer = result.answered->answer;
  if (!answer.refusal.empty()) throw Error(ErrorKind::usage, answer.refusal);
  call.session.activity.report_progress({"pairs", 1, 1});
  call.set_outcome(outcome_of(answer, call.summary.ending.outcome));
}

void answer_batch(Call& call, std::span<const Inquiry> inquiries, const BatchCall& options,
                  BatchResult& result) {
  check_path_options(call, options.routing);
  run_batch(call, inquiries, options, result, [](std::size_t, const Answer&) {});
}

void answer_among(Call& call, std::span<const std::string> names, const BatchCall& options,
                  BatchResult& result) {
  check_path_options(call, options.routing);
  const std::vector<std::string> different = without_repeats(names);
  const std::size_t count = different.size();
  if (count > Session::max_names_among) {
    throw Error(ErrorKind::usage,
                fmt::format("$(among) takes up to {} different names, and was given more; ask "
                            "about a sample of the pairs instead",
                            with_commas(Session::max_names_among)));
  }
  if (count < 2) {
    call.notifier.warn(fmt::format("There are no pairs to answer: {} was given {}.",
                                   call.notifier.option("among"),
                                   counted(count, "different name")));
  }

  const bool directed = call.source().oracle().traits().directed;
  std::vector<Inquiry> inquiries;
  std::vector<std::pair<std::size_t, std::size_t>> cells;
  for (std::size_t from = 0; from < count; ++from) {
    for (std::size_t to = directed ? 0 : from; to < count; ++to) {
      if (from == to) continue;
      inquiries.push_back({different[from], different[to]});
      cells.emplace_back(from, to);
    }
  }
  DistanceTable& distances = result.distances.emplace(different);
  run_batch(call, inquiries, options, result, [&](std::size_t index, const Answer& answer) {
    const auto [from, to] = cells[index];
    distances.set(from, to, answer);
    if (!directed) distances.set(to, from, answer);
  });
}

}  // namespace wormpath
