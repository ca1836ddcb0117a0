// The plan first tries to prove every answer. If that will not fit the budget, it fetches hubs,
// connects every pair, and then alternates new attempts at proof with fetching likely shortcuts.
#include "routing/planning/planner.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/stop.hpp"
#include "routing/planning/hub_stages.hpp"
#include "routing/planning/projection.hpp"
#include "routing/planning/step_stages.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

class Planner {
 public:
  explicit Planner(PlannedBatch& batch) : batch_(batch), budget_(batch_.left()) {}

  Stop run(std::size_t audited) {
    batch_.resolve_together(budget_ / tuning::lookup_divisor);
    const double first_trial =
        std::min(tuning::first_trial_per_pair * static_cast<double>(batch_.live().size()),
                 static_cast<double>(budget_) / tuning::first_trial_divisor);
    const Trial trial = prove_within_budget(first_trial);
    if (batch_.live().empty()) {
      announce_finished();
      if (!batch_.knowledge.loaded().is_lazy() && !has_hubs())
        notify("found no useful core, as on roads, and needed none.");
    } else if (batch_.left() > 0) {
      notify(fmt::format(
          "exact answers are unlikely to fit {}: judging by {}, they would take very roughly {}.",
          counted(budget_, "request"), counted(trial.pairs, "pair"),
          with_commas(static_cast<std::uint64_t>(trial.projected))));
      audit_cost_ = audit_cost(audited, trial);
      // Connecting the pairs comes before all but a small audit.
      const SpendingLimit limit(
          batch_.budget,
          batch_.left() - std::min(audit_cost_, batch_.left() / tuning::early_audit_divisor));
      approximate();
    }
    if (ends_run(batch_.stop())) return batch_.stop();
    return batch_.live().empty() ? Stop::none : more_severe(Stop::budget, batch_.stop());
  }

 private:
  struct Trial {
    std::size_t pairs = 0;
    std::uint64_t requests = 0;
    double projected = 0;
  };

  void notify(const std::string& text) const { batch_.monitor.notice("Plan: " + text); }

  void announce_finished() const {
    const std::string cost =
        fmt::format("{} of {}", with_commas(batch_.spent()), counted(budget_, "request"));
    const std::size_t unproven = batch_.unproven();
    notify(unproven == 0 ? fmt::format("exact answers fit the budget; they took {}.", cost)
                         : fmt::format("the searches took {}, and left {} unproven, which a higher "
                                       "budget would not change.",
                                       cost, counted(unproven, "answer")));
  }

  // Runs exact search in input order, until the cost so far projects to more than is left. It may
  // spend `at_least` requests whatever the projection. Those are not wasted, since they find hubs
  // from many starting points, whereas a single seed may be a poor one.
  Trial prove_within_budget(double at_least) {
    const std::vector<PlannedBatch::Pair*>& pairs = batch_.live();
    const std::uint64_t start = batch_.spent();
    const auto available = static_cast<double>(batch_.left());
    Trial trial;
    for (PlannedBatch::Pair* pair : pairs) {
      const double growth =
          cost_growth(search_kind_,
                      std::min(std::max(++trial.pairs, tuning::fewest_judged_pairs), pairs.size()),
                      pairs.size());
      // No pair may take more than half of the available requests while others are waiting.
      const double most = trial.pairs < pairs.size()
                              ? static_cast<double>(trial.requests) + available / 2
                              : available;
      const auto allowed =
          static_cast<std::uint64_t>(std::min(most, std::max(at_least, available / growth)));
      const SpendingLimit limit(batch_.budget, allowed - std::min(allowed, trial.requests));
      batch_.prove(*pair, 0);
      trial.requests = batch_.spent() - start;
      trial.projected = static_cast<double>(trial.requests + 1) *
                        cost_growth(search_kind_, trial.pairs, pairs.size());
      if (!pair->finished) break;
    }
    batch_.review();
    return trial;
  }

  // The estimate uses what exact search would cost per pair by the time it had spent the whole
  // budget.
  std::uint64_t audit_cost(std::size_t audited, const Trial& trial) const {
    const double per_pair =
        marginal_cost(search_kind_, trial.pairs, static_cast<double>(trial.requests + 1),
                      static_cast<double>(budget_));
    return audited * static_cast<std::uint64_t>(std::ceil(tuning::audit_margin * per_pair));
  }

  /// Returns what the stages that shorten paths may spend, and tells the user what is held back.
  std::uint64_t left_after_audit() const {
    const std::uint64_t held_already = budget_ - std::min(budget_, batch_.spent() + batch_.left());
    const std::uint64_t more =
        std::min(audit_cost_ - std::min(audit_cost_, held_already), batch_.left() / 2);
    if (audit_cost_ > 0) {
      notify(
          fmt::format("holding back {} for the audit.", counted(held_already + more, "request")));
    }
    return batch_.left() - more;
  }

  void approximate() {
    const OracleTraits& traits = batch_.knowledge.traits();
    const bool through_hubs =
        !traits.directed && !traits.lists_gone_nodes && search_kind_ == SearchKind::whole_lists;
    if (through_hubs) {
      connect_through_hubs();
    } else {
      notify("giving each pair some path first, then shortening the paths while the budget lasts.");
      prove_all(any_path);
    }
    if (ends_run(batch_.stop())) return;
    const SpendingLimit limit(batch_.budget, left_after_audit());
    if (through_hubs) {
      shorten();
    } else if (search_kind_ == SearchKind::steps) {
      batch_.review();
      shorten_by_steps(batch_);
    } else {
      for (const std::uint32_t slack : {2U, 1U}) prove_all(slack);
    }
    prove_all(0);
    batch_.review();
  }

  void connect_through_hubs() {
    std::uint64_t mark = batch_.spent();
    const auto stage_cost = [&] {
      return counted(batch_.spent() - std::exchange(mark, batch_.spent()), "request");
    };
    const std::size_t hubs = grow_hubs(batch_);
    if (ends_run(batch_.stop())) return;
    if (hubs > 0) {
      notify(
          fmt::format("{} went to a core of {}, grown while that was the cheapest way to reach the "
                      "pairs' nodes.",
                      stage_cost(), counted(hubs, "hub")));
    }
    connect_pairs(batch_);
    // A pair that is still unconnected needs a request or two to tell "no path" from "no such
    // node".
    batch_.review();
    prove_all(any_path);
    if (ends_run(batch_.stop())) return;
    notify(fmt::format("{} went to connecting the remaining pairs{}.", stage_cost(),
                       batch_.left() > 0 ? "" : ", as many as the budget allowed"));
  }

  void shorten() {
    if (!has_hubs()) {
      notify(
          "found no useful core: this network has no hubs, as with roads. Paths are valid but may "
          "be far from shortest; the rest goes to exact search.");
      return;
    }
    if (batch_.left() == 0) return;
    notify(fmt::format("the remaining {} go where they are likeliest to shorten paths.",
                       counted(batch_.left(), "request")));
    for (std::uint64_t round = tuning::shortcut_rounds;
         round > 0 && batch_.left() > 0 && !batch_.live().empty(); --round) {
      prove_within_budget(0);
      fetch_shortcuts(batch_, (batch_.left() + round - 1) / round, round);
    }
  }

  // Each pair gets an equal share, which doubles in every round, so that a few hard pairs cannot
  // take everything. A search that is cut off resumes later without repeating a request.
  void prove_all(std::uint32_t slack) {
    std::vector<PlannedBatch::Pair*> waiting = batch_.live();
    std::uint64_t share = 1 + batch_.left() / std::max<std::size_t>(1, waiting.size());
    for (; !waiting.empty() && batch_.left() > 0; share *= 2) {
      std::erase_if(waiting, [&](PlannedBatch::Pair* pair) {
        if (batch_.left() == 0 || (slack == any_path && pair->answer.status == Status::found))
          return true;
        const SpendingLimit limit(batch_.budget, share);
        batch_.prove(*pair, slack);
        return pair->finished || batch_.left() > 0;
      });
    }
  }

  bool has_hubs() const {
    const auto& arrivals = batch_.knowledge.lists().arrivals();
    std::size_t longest = 0;
    std::size_t entries = 0;
    for (const auto& arrival : arrivals) {
      const std::size_t size = batch_.knowledge.lists().entries(arrival.query).size();
      longest = std::max(longest, size);
      entries += size;
    }
    return arrivals.size() < tuning::fewest_lists ||
           longest * arrivals.size() >= tuning::least_hub_ratio * entries ||
           longest >= tuning::long_list;
  }

  PlannedBatch& batch_;
  std::uint64_t budget_;
  SearchKind search_kind_ =
      batch_.knowledge.has_steps() ? SearchKind::steps : SearchKind::whole_lists;
  std::uint64_t audit_cost_ = 0;
};

}  // namespace

Stop spend_by_plan(PlannedBatch& batch, std::size_t audited) {
  return Planner(batch).run(audited);
}

}  // namespace wormpath
