#include "routing/planning/planner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/stop.hpp"
#include "routing/planning/hub_stages.hpp"
#include "routing/planning/tuning.hpp"
#include "routing/planning/yield_scheduler.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

using Stage = Planner::Stage;

// Every plan ends with this stage. Only exact search shows that a hidden or capped list leaves a
// pair open, so without it such a pair would be blamed on a budget that is not spent.
constexpr Stage exact_search_stage{Stage::Aim::shorten, "exact search",
                                   [](PlannedBatch& batch) { prove_in_rounds(batch, 0); }};

constexpr std::array stages_for_whole_lists{
    Stage{Stage::Aim::connect, "a core of hubs", grow_hubs},
    Stage{Stage::Aim::connect, "connecting the pairs", connect_pairs},
    Stage{Stage::Aim::shorten, "the nodes that were likeliest to shorten paths", fetch_shortcuts},
    exact_search_stage};

constexpr std::array stages_by_yield{
    Stage{Stage::Aim::shorten, "searching pair by pair", search_while_cheap},
    Stage{Stage::Aim::shorten, "a core and searches", search_with_core}, exact_search_stage};

}  // namespace

std::span<const Stage> Planner::stages() const {
  const OracleTraits& traits = batch_.knowledge.traits();
  if (traits.directed || batch_.knowledge.has_steps() || traits.lists_gone_nodes)
    return stages_by_yield;
  return stages_for_whole_lists;
}

Stop Planner::spend(std::size_t audited) {
  const double at_least =
      std::min(tuning::first_trial_per_pair * static_cast<double>(batch_.live().size()),
               static_cast<double>(budget_) / tuning::preparation_divisor);
  const ExactTrial trial =
      prove_while_all_fit(batch_, {.requests = batch_.knowledge.has_steps() ? 0 : at_least});
  if (batch_.live().empty()) announce_finished();
  if (batch_.live().empty() || batch_.left() == 0) return outcome();

  notify(
      fmt::format("judging by {}, exact answers may not fit {}, so short paths come before proofs.",
                  counted(trial.pairs, "pair"), counted(budget_, "request")));
  const std::uint64_t audit_cost =
      audited * static_cast<std::uint64_t>(std::ceil(
                    tuning::audit_margin * trial.marginal_cost(static_cast<double>(budget_))));
  // Connecting the pairs comes before all but a small audit.
  run_stages(Stage::Aim::connect, std::min(audit_cost, budget_ / tuning::early_audit_divisor));
  const std::uint64_t held_back = std::min(
      {audit_cost, batch_.left(),
       std::max(budget_ / tuning::early_audit_divisor, batch_.left() / tuning::audit_divisor)});
  if (held_back > 0)
    notify(fmt::format("holding back {} for the audit.", counted(held_back, "request")));
  run_stages(Stage::Aim::shorten, held_back);
  return outcome();
}

Stop Planner::spend_rest() {
  batch_.review();
  run_stages(Stage::Aim::shorten, 0);
  return outcome();
}

void Planner::run_stages(Stage::Aim aim, std::uint64_t held_back) {
  const SpendingLimit limit(batch_.budget, batch_.left() - std::min(batch_.left(), held_back));
  for (const Stage& stage : stages()) {
    if (stage.aim != aim || batch_.left() == 0 || batch_.live().empty()) continue;
    const std::uint64_t start = batch_.spent();
    stage.run(batch_);
    batch_.review();
    if (batch_.spent() > start && !ends_run(batch_.stop()))
      notify(fmt::format("{} went to {}.", counted(batch_.spent() - start, "request"), stage.work));
  }
}

void Planner::announce_finished() const {
  const std::string cost =
      fmt::format("{} of {}", with_commas(batch_.spent()), counted(budget_, "request"));
  const std::size_t unproven = batch_.unproven();
  notify(unproven == 0 ? fmt::format("exact answers fit the budget; they took {}.", cost)
                       : fmt::format("the searches took {}, and left {} unproven, which a higher "
                                     "budget would not change.",
                                     cost, counted(unproven, "answer")));
  if (!batch_.knowledge.loaded().is_lazy() && !has_hubs(batch_.knowledge))
    notify("found no useful core, as on roads, and needed none.");
}

Stop Planner::outcome() const {
  if (ends_run(batch_.stop())) return batch_.stop();
  return batch_.live().empty() ? Stop::none : more_severe(Stop::budget, batch_.stop());
}

}  // namespace wormpath
