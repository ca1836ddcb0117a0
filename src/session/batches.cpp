#include "session/batches.hpp"

#include <fmt/format.h>

#include <functional>
#include <set>
#include <utility>

#include "session/answering.hpp"
#include "session/forecasts.hpp"
#include "session/limits.hpp"
#include "session/recorded_ids.hpp"
#include "session/repeated_people.hpp"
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

/// Sees each result of a batch with its position, and returns whether the batch is to keep it.
using ResultFilter = std::function<bool(std::size_t, const InquiryResult&)>;

/// Answers a batch whose options have been checked.
void run_batch(Call& call, std::span<const Inquiry> inquiries, const RecordedIds& recorded,
               const BatchCall& options, BatchResult& result, const ResultFilter& keeps) {
  check_listed_paths(options.routing.max_paths);
  result.inquiries = inquiries.size();
  result.circumstances =
      std::make_shared<const Circumstances>(circumstances_of(call, options.routing));
  if (!options.on_answer) result.answers.reserve(inquiries.size());
  AnswerCounts counts;
  RecordedPairs pairs(call, inquiries, recorded);
  BatchForecast forecast(call, options.routing, pairs.to_look_up());
  answer_inquiries(call, pairs.to_look_up(), options.routing, Asking::batch,
                   [&](std::size_t index, InquiryResult& each) {
                     pairs.restore(index, each);
                     forecast.add(each.answer);
                     if (!keeps(index, each)) {
                       --result.inquiries;
                       return;
                     }
                     counts.add(each.answer);
                     if (!options.on_answer) return result.answers.push_back(std::move(each));
                     describe_people(call.source(), {&each, 1});
                     options.on_answer(each);
                   });
  describe_people(call.source(), result.answers);
  // The provenance is complete only now, and a report of no answers has no other.
  result.circumstances =
      std::make_shared<const Circumstances>(circumstances_of(call, options.routing));
  if (counts.total() == result.inquiries)
    call.session.activity.report_progress({"pairs", inquiries.size(), inquiries.size()});
  if (counts.with(Status::undecided) > 0) call.set_outcome(Outcome::unfinished);
  call.summary.answers = std::move(counts);
}

/// The names of a list without their repeats. A name that has two recorded ids counts twice.
struct DifferentNames {
  std::vector<std::string> names;
  std::vector<std::string> ids;  ///< The recorded id of each name. It is empty if none has one.
};

DifferentNames without_repeats(std::span<const std::string> names, const RecordedIds& recorded) {
  check_recorded_count(recorded, names.size());
  DifferentNames different;
  std::set<std::pair<std::string_view, std::string_view>> seen;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string_view id = recorded.ids.empty() ? "" : std::string_view(recorded.ids[i]);
    if (!seen.emplace(names[i], id).second) continue;
    different.names.push_back(names[i]);
    if (!recorded.ids.empty()) different.ids.emplace_back(id);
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
  // The provenance is complete only now.
  result.circumstances = std::make_shared<const Circumstances>(circumstances_of(call, options));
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
  std::uint64_t same_ends = 0;
  Inquiry example;
  run_batch(call, inquiries, options.recorded, options, result,
            [&](std::size_t, const InquiryResult& each) {
              if (each.answer.path.size() == 1 && each.inquiry.source != each.inquiry.target &&
                  same_ends++ == 0)
                example = each.inquiry;
              return true;
            });
  if (same_ends == 0) return;
  call.notifier.warn(fmt::format(
      "In {}, both names stand for one node, as {} and {} do. That counts as a path of 0 hops.",
      counted(same_ends, "pair"), excerpt(example.source), excerpt(example.target)));
}

void answer_among(Call& call, std::span<const std::string> names, const BatchCall& options,
                  BatchResult& result) {
  check_path_options(call, options.routing);
  const auto [different, ids] = without_repeats(names, options.recorded);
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
  RecordedIds recorded{.api = options.recorded.api};
  std::vector<std::pair<std::size_t, std::size_t>> cells;
  for (std::size_t from = 0; from < count; ++from) {
    for (std::size_t to = directed ? 0 : from; to < count; ++to) {
      if (from == to) continue;
      inquiries.push_back({different[from], different[to]});
      if (!ids.empty()) recorded.ids.insert(recorded.ids.end(), {ids[from], ids[to]});
      cells.emplace_back(from, to);
    }
  }
  DistanceTable& distances = result.distances.emplace(different);
  RepeatedPeople repeats;
  run_batch(call, inquiries, recorded, options, result,
            [&](std::size_t index, const InquiryResult& each) {
              const auto [from, to] = cells[index];
              distances.set(from, to, each.answer);
              if (!directed) distances.set(to, from, each.answer);
              repeats.note(from, each.ends[0]);
              repeats.note(to, each.ends[1]);
              return !repeats.is_repeat(from) && !repeats.is_repeat(to);
            });
  if (repeats.empty()) return;
  call.notifier.warn(repeats.warning(distances.names()));
  distances = repeats.without_repeats(distances);
}

}  // namespace wormpath
