#include "session/studies/study.hpp"

#include <algorithm>
#include <memory>
#include <utility>

namespace wormpath {
namespace {

bool is_asked_for(const Stratum& stratum) {
  return stratum.role == Stratum::Role::asked_for;
}

bool is_all_proven(const Stratum& stratum) {
  return std::ranges::all_of(stratum.pairs, [](const auto& each) { return each.pair.proven; });
}

/// Returns half the width of the widest interval that the precision applies to.
std::optional<double> half_width_of(std::span<const Stratum> strata) {
  if (strata.empty()) return std::nullopt;
  double widest = 0;
  for (const Stratum& stratum : strata) {
    if (!is_asked_for(stratum) ||
        (stratum.sample().is_whole_population() && is_all_proven(stratum)))
      continue;
    if (!stratum.accuracy.half_width) return std::nullopt;
    widest = std::max(widest, *stratum.accuracy.half_width);
  }
  return widest;
}

}  // namespace

Stop Study::run() {
  stop_ = strata_.prepare();
  if (stop_ == Stop::none) stop_ = sampler_.run(*this);
  update_accuracies();
  if (has_one_line()) estimate_ = strata().front().accuracy.estimate;
  context_.call.session.activity.report_study(pairs_, stop_ == Stop::none ? pairs_ : 0, estimate_);
  return stop_;
}

bool Study::has_proven_every_pair() const {
  return std::ranges::all_of(strata(), is_all_proven);
}

bool Study::has_reached_precision() const {
  const std::optional<double> reached = half_width_of(strata());
  const double precision = sampler_.goal().precision.value_or(0);
  if (precision > 0) return reached && *reached <= precision;
  return reached && std::ranges::all_of(strata(), [](const Stratum& stratum) {
           return !is_asked_for(stratum) ||
                  (stratum.sample().is_whole_population() && is_all_proven(stratum));
         });
}

void Study::pair_added(const Stratum& stratum, const Answer& answer) {
  take(stratum, answer);
  if (cost_.note_pairs(++pairs_)) report_progress();
}

bool Study::has_one_line() const {
  return std::ranges::count_if(strata(), is_asked_for) == 1;
}

void Study::update_accuracies() {
  for (Stratum& stratum : strata_.all()) stratum.accuracy = accuracy_of(stratum);
}

void Study::report_progress() {
  constexpr double least_seconds_between_updates = 0.25;
  constexpr double greatest_share_of_time = 0.1;
  if (const double start = elapsed_.seconds(); start >= next_update_seconds_) {
    if (has_one_line()) estimate_ = accuracy_of(strata().front()).estimate;
    publish();
    next_update_seconds_ = start + std::max(least_seconds_between_updates,
                                            (elapsed_.seconds() - start) / greatest_share_of_time);
  }
  const std::optional<std::uint64_t> expected = sampler_.pairs_for();
  if (expected) cost_.forecast(*expected, sampler_.goal());
  context_.call.session.activity.report_study(pairs_, expected.value_or(0), estimate_);
}

StudyEnd Study::end() const {
  if (stop_ != Stop::none) return StudyEnd::stopped;
  // Where strata ended differently, the reason that explains the widest interval is given.
  for (const StudyEnd end :
       {StudyEnd::running, StudyEnd::unprovable_pairs, StudyEnd::pair_count, StudyEnd::precision}) {
    for (const Stratum& stratum : strata()) {
      if (is_asked_for(stratum) && stratum.end == end) return end;
    }
  }
  return StudyEnd::every_pair;
}

void Study::describe(StudyResult& result, Detail detail, std::vector<Node> shown) {
  StudyDesign& design = result.design;
  strata_.describe(design);
  design.precision = sampler_.goal().precision;
  design.precision_was_asked = sampler_.goal().is_asked;
  Circumstances circumstances = context_.call.circumstances();
  circumstances.avoids = !context_.options.avoid.empty();
  result.circumstances = std::make_shared<const Circumstances>(std::move(circumstances));
  if (detail == Detail::whole) {
    design.end = end();
    design.precision_reached = half_width_of(strata());
    design.costs = cost_.narrower(sampler_, pairs_, design.precision_reached.value_or(0));
    std::unordered_set<Node> ends;
    for (const Stratum& stratum : strata()) {
      if (!is_asked_for(stratum)) continue;
      for (const SampledPair& each : stratum.pairs) {
        result.pairs.push_back(each.pair);
        ends.insert({each.pair.source, each.pair.target});
      }
    }
    shown.insert(shown.end(), ends.begin(), ends.end());
  }
  result.people = people_of(std::move(shown));
}

People Study::people_of(std::vector<Node> nodes) const {
  std::erase_if(nodes, [](Node node) { return node >= first_unidentified_node; });
  People known = context_.call.source().people().describe(nodes);
  if (context_.unidentified.empty()) return known;
  People::Table table = context_.unidentified;
  for (const Node node : nodes) table.emplace(node, known.at(node));
  return {std::move(table), known.origin()};
}

}  // namespace wormpath
