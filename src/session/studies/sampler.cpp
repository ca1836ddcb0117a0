#include "session/studies/sampler.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// A sample of this size takes about two gigabytes.
constexpr std::uint64_t max_pairs_in_memory = 50'000'000;
/// A sample of so small a population would need much of it, and so save little.
constexpr std::uint64_t max_pairs_taken_whole = 200;

/// Returns the size of a sample within one of two groups. The average of two samples of half the
/// size is as exact as the mean across the groups. Beside a census they get more pairs, but no
/// large group is taken whole unasked.
std::uint64_t pairs_to_compare_with(std::uint64_t across, const StudyGoal& goal) {
  constexpr std::uint64_t least_pairs = 16;
  return std::min(goal.max_pairs, goal.precision == 0 ? std::max(across, max_pairs_taken_whole)
                                                      : std::max(across / 2, least_pairs));
}

void check_census_is_possible(const Stratum& stratum) {
  if (!stratum.sequence.limit()) {
    throw Error(ErrorKind::usage,
                "$(precision) 0 asks for every pair, which needs a group of names; for accounts "
                "that are drawn from the service, give a precision above zero");
  }
  if (const std::uint64_t pairs = stratum.sequence.population().value_or(0);
      pairs > max_pairs_in_memory) {
    throw Error(ErrorKind::usage,
                fmt::format("$(precision) 0 asks for {}, and a study takes up to {}; give a "
                            "precision above zero",
                            counted(pairs, "pair"), with_commas(max_pairs_in_memory)));
  }
}

}  // namespace

// Drawn accounts never run out. Once the store holds all of a small service, no budget ends their
// sample either.
std::uint64_t Sampler::max_pairs_of(StudyPeople people) {
  constexpr std::uint64_t max_pairs_of_drawn_accounts = 100'000;
  return people == StudyPeople::drawn ? max_pairs_of_drawn_accounts : max_pairs_in_memory;
}

StudyGoal Sampler::goal() const {
  constexpr double default_hops = 0.1;
  constexpr double default_share = 0.05;
  // Where distances vary widely, as on a road network, the default precision would take far more.
  constexpr std::uint64_t default_max_pairs = 10'000;
  const StudyCall& options = context_.options;
  if (!options.precision && !options.pairs)
    return {kind_ == StudyKind::separation ? default_hops : default_share, false,
            default_max_pairs};
  return {options.precision, options.precision.has_value(),
          std::min(options.pairs.value_or(unlimited), max_pairs())};
}

StudyGoal Sampler::goal_of(const Stratum& stratum) const {
  const bool is_comparison = stratum.role == Stratum::Role::comparison;
  const Stratum& asked_for = is_comparison ? strata_.all().front() : stratum;
  const PairSequence& sequence = asked_for.sequence;
  StudyGoal wanted = goal();
  const bool is_small =
      sequence.population().value_or(sequence.limit().value_or(unlimited)) <= max_pairs_taken_whole;
  if (is_small && wanted.precision && !wanted.is_asked) wanted.precision = 0;
  if (!is_comparison) return wanted;
  return {.max_pairs = pairs_to_compare_with(asked_for.pairs.size(), wanted)};
}

std::optional<std::uint64_t> Sampler::pairs_for(const std::optional<StudyGoal>& other) const {
  std::uint64_t total = 0;
  std::uint64_t across = 0;
  for (const Stratum& stratum : strata_.all()) {
    const PairSample sample = stratum.sample();
    const bool is_comparison = stratum.role == Stratum::Role::comparison;
    const StudyGoal wanted =
        other.value_or(goal_of(is_comparison ? strata_.all().front() : stratum));
    std::optional<std::uint64_t> pairs = wanted.max_pairs;
    if (is_comparison) {
      pairs = pairs_to_compare_with(across, wanted);
    } else if (sample.is_whole_population() || (!other && stratum.end != StudyEnd::running)) {
      pairs = sample.pairs.size();
    } else if (wanted.precision) {
      pairs = pairs_needed(*wanted.precision, sample.population,
                           stratum.accuracy_before_stop.value_or(stratum.accuracy));
    }
    if (!pairs) return std::nullopt;
    const std::uint64_t size = std::max<std::uint64_t>(
        sample.pairs.size(),
        std::min({*pairs, wanted.max_pairs, sample.population.value_or(unlimited)}));
    if (!is_comparison) across = size;
    total += size;
  }
  return total;
}

Stratum* Sampler::next_stratum() {
  Stratum* smallest = nullptr;
  for (Stratum& stratum : strata_.all()) {
    if (stratum.end == StudyEnd::running && stratum.pairs.size() < goal_of(stratum).max_pairs &&
        (smallest == nullptr || stratum.pairs.size() < smallest->pairs.size()))
      smallest = &stratum;
  }
  return smallest;
}

Stop Sampler::run(SampleObserver& observer) {
  while (Stratum* stratum = next_stratum()) {
    const Stop stop = extend(*stratum, observer);
    strata_.require_a_pair();
    if (stop != Stop::none) return stop;
    const StudyGoal wanted = goal_of(*stratum);
    const PairSample sample = stratum->sample();
    if (sample.is_whole_population()) {
      stratum->end = StudyEnd::every_pair;
    } else if (wanted.depends_on_figures() &&
               (stratum->waiting.empty() || sample.pairs.size() == wanted.max_pairs)) {
      stratum->accuracy = observer.accuracy_of(*stratum);
      stratum->end = judge_sample(wanted, sample, stratum->accuracy);
      if (stratum->end == StudyEnd::precision) stratum->stopped_at = wanted.precision;
    }
  }
  for (Stratum& stratum : strata_.all()) {
    if (stratum.end == StudyEnd::running) stratum.end = StudyEnd::pair_count;
  }
  return Stop::none;
}

// Pairs are drawn a few at a time, because looking up their people takes requests that a budget or
// an early end would waste.
Stop Sampler::draw_pairs(Stratum& stratum, const StudyGoal& goal) {
  constexpr std::uint64_t least_pairs = 8;
  constexpr std::uint64_t growth_divisor = 16;
  constexpr std::uint64_t largest_batch = 4096;
  const auto draw_up_to = [&](std::uint64_t count) {
    count = std::min(count, goal.max_pairs - stratum.pairs.size());
    return stratum.sequence.draw(count - std::min<std::uint64_t>(count, stratum.waiting.size()),
                                 stratum.waiting);
  };
  const bool takes_every_pair = goal.is_asked && goal.precision == 0 && !context_.options.pairs;
  if (takes_every_pair) check_census_is_possible(stratum);
  const Stop stop = draw_up_to(
      std::clamp<std::uint64_t>(stratum.pairs.size() / growth_divisor, least_pairs, largest_batch));
  if (takes_every_pair) check_census_is_possible(stratum);
  // The more of the coming pairs a search is shown, the better it chooses lists that they share.
  if (stop == Stop::none && !goal.depends_on_figures() && stratum.sequence.population() &&
      !strata_share_a_budget())
    return draw_up_to(largest_batch);
  return stop;
}

bool Sampler::strata_share_a_budget() const {
  return strata_.all().size() > 1 && context_.call.requests_left();
}

Stop Sampler::extend(Stratum& stratum, SampleObserver& observer) {
  const StudyGoal wanted = goal_of(stratum);
  if (stratum.waiting.empty()) {
    if (const Stop stop = draw_pairs(stratum, wanted); stop != Stop::none) return stop;
  }
  std::uint64_t count = wanted.max_pairs - stratum.pairs.size();
  // Short turns at first give every stratum a part of even a small budget.
  if (strata_share_a_budget()) count = std::min<std::uint64_t>(count, 2 + stratum.pairs.size() / 2);
  const std::span<const SampledPair> batch =
      std::span(stratum.waiting).first(std::min<std::uint64_t>(stratum.waiting.size(), count));
  const Stop stop = PairProver(context_.call, kind_)
                        .prove(batch, [&](const SampledPair& pair, const Answer& answer) {
                          if (pair.pair.status == Status::not_found) {
                            ++stratum.vanished;
                            return;
                          }
                          if (!pair.pair.proven && answer.stop != Stop::none)
                            stratum.accuracy_before_stop = observer.accuracy_of(stratum);
                          stratum.pairs.push_back(pair);
                          observer.pair_added(stratum, answer);
                        });
  stratum.waiting.erase(stratum.waiting.begin(), stratum.waiting.begin() + std::ssize(batch));
  return stop;
}

}  // namespace wormpath
