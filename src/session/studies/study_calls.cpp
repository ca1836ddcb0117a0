#include "session/studies/study_calls.hpp"

#include <fmt/format.h>

#include <cmath>
#include <memory>
#include <utility>

#include "base/stop.hpp"
#include "session/avoided_nodes.hpp"
#include "session/recorded_ids.hpp"
#include "session/studies/broker_study.hpp"
#include "session/studies/separation_study.hpp"
#include "wormpath/study_report.hpp"

namespace wormpath {
namespace {

void check_study_options(const StudyCall& options) {
  if (options.precision && !(std::isfinite(*options.precision) && *options.precision >= 0)) {
    throw Error(ErrorKind::usage,
                "$(precision) is half the width of an interval, such as 0.1, or else 0 for every "
                "pair");
  }
  if (options.pairs == 0U) throw Error(ErrorKind::usage, "$(pairs) must be at least 1");
  Strata::check(options);
}

/// Returns the nodes of an Avoidance that has been applied. It makes no request.
std::unordered_set<Node> nodes_of(Call& call, const Avoidance& avoidance) {
  std::vector<std::string> names = texts_to_look_up(call, avoidance.if_found, avoidance.recorded);
  names.insert(names.end(), avoidance.names.begin(), avoidance.names.end());
  std::unordered_set<Node> nodes;
  for (const Resolved& found : call.source().oracle().resolve({.names = names, .allowance = 0})) {
    if (found.node) nodes.insert(*found.node);
  }
  return nodes;
}

/// Runs the study, and returns the pass whose figures count.
///
/// What is fetched for later pairs can change what is known about an earlier one: it can tighten
/// the pair's bounds, or show that an account which its proof rests on is gone. A repeat of the
/// study would then make requests and give other figures. So the study is passed over again, from
/// the store as a repeat is, until a pass makes no request.
template <class Kind, class Options>
std::unique_ptr<Kind> run_until_repeatable(StudyContext& context, const Options& options,
                                           StudyCost& cost) {
  // A service that never gives a lasting answer to some request would be asked in every pass.
  constexpr int max_passes = 8;
  Call& call = context.call;
  std::unique_ptr<Kind> finished;
  for (int passes = 0; passes < max_passes; ++passes) {
    if (finished && call.circumstances().keeps_lists) call.source().network().refresh();
    const std::uint64_t spent_before = call.session.sources.spend().requests;
    auto pass = std::make_unique<Kind>(context, options, cost);
    const Stop stop = pass->run();
    call.note_stop(stop);
    // A later pass that is cut short has fewer pairs than the one before it.
    if (stop != Stop::none && finished) break;
    // No node of a graph can turn out to be gone, so its proofs are final.
    const bool is_final = call.source().graph() != nullptr && pass->has_proven_every_pair();
    if (stop != Stop::none || is_final || call.session.sources.spend().requests == spent_before)
      return pass;
    finished = std::move(pass);
  }
  return finished;
}

/// Returns why a study that nothing stopped has fallen short, without a final period.
std::string explain_shortfall(const Call& call, const StudyCall& options,
                              const StudyDesign& design) {
  const std::string shortfall = design.precision_reached ? "The precision is not reached"
                                                         : "Too little is known for an estimate";
  if (design.end != StudyEnd::pair_count)
    return shortfall +
           ", because lists that are hidden or incomplete leave too many pairs unproven";
  std::string cause = design.precision_reached
                          ? shortfall
                          : shortfall + ", because too few pairs are connected and proven";
  if (options.pairs && *options.pairs < Sampler::max_pairs_of(design.people))
    return fmt::format("{}; raise {} or leave it out", cause, call.notifier.option("pairs"));
  if (!design.precision_reached) return cause;
  return fmt::format("{} with the most pairs that a study takes; give a larger {}", cause,
                     call.notifier.option("precision"));
}

template <class Kind, class Options, class Result>
void conduct_study(Call& call, const Options& options, Result& result) {
  check_study_options(options.study);
  AvoidedNodes avoided(call, options.study.avoid);
  call.provenance.set_method("exact");
  for (const StudyGroup& group : options.study.groups)
    call.provenance.note_list_address(group.address);
  StudyContext context(call, options.study);
  call.provenance.set_random_seed(context.seed);
  StudyCost cost(call, Kind::kind);
  call.session.activity.report_study(0, 0, std::nullopt);
  std::unique_ptr<Kind> study;
  if (const Stop stop = avoided.apply({}); stop == Stop::none) {
    context.avoided = nodes_of(call, options.study.avoid);
    study = run_until_repeatable<Kind>(context, options, cost);
  } else {
    study = std::make_unique<Kind>(context, options, cost);
    study->abandon(stop);
  }
  const bool has_estimate = study->finish(result);
  if (!has_estimate || (options.study.precision && !study->has_reached_precision())) {
    call.set_outcome(Outcome::unfinished);
    if (call.summary.ending.stop == Stop::none)
      call.summary.ending.message = explain_shortfall(call, options.study, result.design);
  }
  call.report_fact_age();
  if (!ends_run(call.summary.ending.stop)) cost.announce(result.design, options.study);
  result.summary = call.summary;
  result.summary.provenance = call.provenance.provenance(&call.source());
  call.summary.methods = describe_methods(result);
}

}  // namespace

void study_separation(Call& call, const SeparationCall& options, SeparationResult& result) {
  conduct_study<SeparationStudy>(call, options, result);
}

void study_brokers(Call& call, const BrokersCall& options, BrokersResult& result) {
  if (options.top == 0) throw Error(ErrorKind::usage, "$(top) must be at least 1");
  conduct_study<BrokerStudy>(call, options, result);
}

}  // namespace wormpath
