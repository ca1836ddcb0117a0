// Settings are compared by two columns of the experiment's table, requests and loss, and as the
// table rounds them. So no setting is named while another that a user could choose is both cheaper
// and at least as good.
#include "report/recommendation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "text/strings.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

// An approximate setting is recommended if it is nearly always right and saves enough to matter.
constexpr double acceptable_loss = 0.05;
constexpr double worthwhile_saving = 0.15;

using Settings = std::vector<const Group*>;

std::uint64_t rounded(const Group& group, Measure measure) {
  return static_cast<std::uint64_t>(std::llround(group.mean(measure)));
}

double requests_of(const Group& group) {
  return std::round(group.mean(Measure::requests));
}

double loss_of(const Group& group) {
  return parse_number<double>(fmt::format("{:.3f}", group.mean(Measure::loss))).value_or(0);
}

std::pair<double, double> cheapest_first(const Group& group) {
  return {requests_of(group), loss_of(group)};
}

std::pair<double, double> best_first(const Group& group) {
  return {loss_of(group), requests_of(group)};
}

/// Returns the setting with the least `key` among those that `eligible` accepts, or null.
template <class Key, class Eligible>
const Group* least(const Settings& settings, Key key, Eligible eligible) {
  const Group* best = nullptr;
  for (const Group* setting : settings) {
    if (eligible(*setting) && (best == nullptr || key(*setting) < key(*best))) best = setting;
  }
  return best;
}

/// Returns the results for that many pairs of all methods that `batch` offers.
Settings settings_for(std::span<const Group> groups, std::size_t pairs) {
  Settings settings;
  for (const Group& group : groups) {
    const Contender method = group.entry.contender;
    if (group.pairs == pairs &&
        (method == Contender::exact ||
         (group[Measure::loss] && (uses_core(method) || method == Contender::automatic))))
      settings.push_back(&group);
  }
  return settings;
}

std::string flags_of(const Group& group) {
  if (group.entry.contender == Contender::automatic)
    return fmt::format("`--budget {}`", rounded(group, Measure::budget));
  const std::string method = fmt::format("--method {}", name_of(group.entry.contender));
  return group[Measure::core_size]
             ? fmt::format("`{} --core-size {}`", method, rounded(group, Measure::core_size))
             : "`" + method + "`";
}

std::string cost_of(const Group& group, const Plan& plan) {
  return fmt::format("{} ({} at {})", counted(rounded(group, Measure::requests), "request"),
                     readable_time(group.mean(Measure::quota_hours) * 3600),
                     format_rate(plan.quota.front()));
}

std::string quality_of(const Group& group) {
  if (!group[Measure::loss]) return "none of its answers could be judged";
  const double answered = group.mean(Measure::answered_share);
  if (group.mean(Measure::loss) == 0 && answered == 1) return "every judged path is shortest";
  std::string text;
  if (answered < 1) text = fmt::format("it answers {:.1f}% of the pairs, ", 100 * answered);
  if (group[Measure::exact_share]) {
    text +=
        fmt::format("{:.1f}% of its paths are shortest, ", 100 * group.mean(Measure::exact_share));
  }
  return fmt::format("{}{}the loss is {:.3f}", text, text.empty() ? "" : "and ", loss_of(group));
}

std::string result_of(const Group& group, const Plan& plan) {
  return fmt::format("takes {}; {}.", cost_of(group, plan), quality_of(group));
}

std::string advise(const Settings& settings, std::size_t pairs, const Plan& plan) {
  const Group* exact = least(settings, cheapest_first,
                             [](const Group& g) { return g.entry.contender == Contender::exact; });
  const auto saves = [&](const Group& g) {
    return &g != exact &&
           (exact == nullptr || requests_of(g) <= (1 - worthwhile_saving) * requests_of(*exact));
  };
  const Group* accurate = least(settings, cheapest_first, [&](const Group& g) {
    return saves(g) && loss_of(g) <= acceptable_loss;
  });
  const std::string opening = "For " + counted(pairs, "pair");
  if (accurate != nullptr) {
    std::string text =
        fmt::format("{}, use {}. It {}", opening, flags_of(*accurate), result_of(*accurate, plan));
    const Group* better = least(settings, cheapest_first, [&](const Group& g) {
      return saves(g) && loss_of(g) < loss_of(*accurate) / 3;
    });
    if (better != nullptr)
      text += fmt::format(" For less loss, {} {}", flags_of(*better), result_of(*better, plan));
    if (exact != nullptr)
      text += fmt::format(" Proofs, with {}, take {}.", flags_of(*exact), cost_of(*exact, plan));
    return text;
  }

  const Group* closest = least(settings, best_first, saves);
  const std::string compromise =
      closest == nullptr ? "" : flags_of(*closest) + ": it " + result_of(*closest, plan);
  if (exact == nullptr) {
    return closest == nullptr
               ? opening + ", no method of `batch` finished with answers that could be judged."
               : opening + ", the core or budget with the least loss was " + compromise;
  }
  std::string text =
      fmt::format("{}, use {}. It {}", opening, flags_of(*exact), result_of(*exact, plan));
  if (settings.size() == 1) return text;
  const double percent = 100 * worthwhile_saving;
  return closest == nullptr
             ? fmt::format("{} No core or budget that was tried saves {:.0f}% of that.", text,
                           percent)
             : fmt::format("{} Of the cores and budgets that save {:.0f}% or more, the best is {}",
                           text, percent, compromise);
}

/// Returns the cheapest setting without a core that has no more loss than `core`, or null.
const Group* alternative_to(const Group& core, const Settings& settings) {
  return least(settings, cheapest_first, [&](const Group& g) {
    return !uses_core(g.entry.contender) && loss_of(g) <= loss_of(core);
  });
}

/// What the table shows about a core, from the best case for the core to the worst.
enum class CoreVerdict : std::uint8_t { pays, untested, matched };

CoreVerdict verdict_on(const Group& core, const Settings& settings) {
  const Group* alternative = alternative_to(core, settings);
  if (alternative == nullptr) return CoreVerdict::untested;
  if (requests_of(*alternative) <= requests_of(core)) return CoreVerdict::matched;
  // The budgets that were tried may all lie far from the core's cost. The core has beaten a plan
  // only if that plan spent as much and still did worse.
  const bool beats_a_plan = std::ranges::any_of(settings, [&](const Group* g) {
    return g->entry.contender == Contender::automatic && requests_of(*g) >= requests_of(core) &&
           loss_of(*g) > loss_of(core);
  });
  return beats_a_plan ? CoreVerdict::pays : CoreVerdict::untested;
}

/// Compares the core that does best with its alternative. Returns an empty text if there is no
/// core, or nothing to compare that core with.
std::string judge_cores(const Settings& settings, std::size_t pairs, const Plan& plan) {
  const auto best_case_first = [&](const Group& g) {
    const Group* other = alternative_to(g, settings);
    return std::tuple(verdict_on(g, settings),
                      other == nullptr ? 1 : requests_of(g) / std::max(1.0, requests_of(*other)),
                      loss_of(g));
  };
  const Group* core =
      least(settings, best_case_first, [](const Group& g) { return uses_core(g.entry.contender); });
  const Group* alternative = core == nullptr ? nullptr : alternative_to(*core, settings);
  if (alternative == nullptr) return "";
  const auto figures = [](const Group& g) {
    return fmt::format("{} takes {} for a loss of {:.3f}", flags_of(g),
                       counted(rounded(g, Measure::requests), "request"), loss_of(g));
  };
  const std::string comparison = fmt::format("{}, and {}", figures(*core), figures(*alternative));
  const std::string size = counted(pairs, "pair");
  const CoreVerdict verdict = verdict_on(*core, settings);
  if (verdict == CoreVerdict::matched) {
    return fmt::format(
        "No core pays for {}: each is matched by a setting without one, for no more requests. For "
        "example, {}.",
        size, comparison);
  }
  if (verdict == CoreVerdict::pays) {
    return fmt::format("A core pays for {}: {}, the cheapest that is as good without a core.", size,
                       comparison);
  }
  const bool tries_plans = std::ranges::count(plan.contenders, Contender::automatic) > 0;
  return fmt::format(
      "Whether a core pays for {} is open: {}. To see what a plan does with the core's requests, "
      "run this again with `--budgets {}`{}.",
      size, comparison, rounded(*core, Measure::requests),
      tries_plans ? "" : " and auto among the methods");
}

}  // namespace

std::vector<std::string> recommend(std::span<const Group> groups, const Plan& plan) {
  std::vector<std::string> paragraphs;
  for (const std::size_t pairs : plan.pair_counts) {
    const Settings settings = settings_for(groups, pairs);
    paragraphs.push_back(advise(settings, pairs, plan));
    if (std::string verdict = judge_cores(settings, pairs, plan); !verdict.empty())
      paragraphs.push_back(std::move(verdict));
  }
  return paragraphs;
}

}  // namespace wormpath
