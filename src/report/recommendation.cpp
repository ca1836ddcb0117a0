#include "report/recommendation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "wormpath/text.hpp"

namespace wormpath {
namespace {

// An approximate method is recommended if it is nearly always right and saves enough to matter.
constexpr double accurate_share = 0.95;
constexpr double worthwhile_cost = 0.85;

std::uint64_t rounded(const Group& group, Measure measure) {
  return static_cast<std::uint64_t>(std::llround(group.mean(measure)));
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

std::string accuracy_of(const Group& group) {
  return fmt::format("{:.1f}% of its paths are shortest, and the mean error is {:.3f} hops",
                     100 * group.mean(Measure::exact_share), group.mean(Measure::mean_error));
}

/// Returns the group with the least `measure` among those that `eligible` accepts, or null.
template <class Eligible>
const Group* least(std::span<const Group> groups, Measure measure, Eligible eligible) {
  const Group* best = nullptr;
  for (const Group& group : groups) {
    if (group[measure] && eligible(group) &&
        (best == nullptr || group.mean(measure) < best->mean(measure)))
      best = &group;
  }
  return best;
}

std::string advise(std::span<const Group> groups, std::size_t pairs, const Plan& plan) {
  const Group* exact = least(groups, Measure::requests, [&](const Group& g) {
    return g.pairs == pairs && g.entry.contender == Contender::exact;
  });
  const auto usable = [&](const Group& g) {
    const bool offered = uses_core(g.entry.contender) || g.entry.contender == Contender::automatic;
    return offered && g.pairs == pairs && g[Measure::exact_share] &&
           g.mean(Measure::answered_share) >= 0.999 &&
           (exact == nullptr ||
            g.mean(Measure::requests) <= worthwhile_cost * exact->mean(Measure::requests));
  };
  const Group* accurate = least(groups, Measure::requests, [&](const Group& g) {
    return usable(g) && g.mean(Measure::exact_share) >= accurate_share;
  });
  const Group* closest = least(groups, Measure::mean_error, usable);

  const std::string opening = "For " + counted(pairs, "pair");
  if (accurate != nullptr) {
    std::string text = fmt::format("{}, use {}. It takes {}; {}.", opening, flags_of(*accurate),
                                   cost_of(*accurate, plan), accuracy_of(*accurate));
    const Group* better = least(groups, Measure::requests, [&](const Group& g) {
      return usable(g) && g.mean(Measure::mean_error) < accurate->mean(Measure::mean_error) / 3;
    });
    if (better != nullptr) {
      text += fmt::format(" With {} instead, {:.1f}% are shortest, for {}.", flags_of(*better),
                          100 * better->mean(Measure::exact_share),
                          counted(rounded(*better, Measure::requests), "request"));
    }
    if (exact != nullptr)
      text += fmt::format(" Proving every path shortest, with {}, takes {}.", flags_of(*exact),
                          cost_of(*exact, plan));
    return text;
  }
  const std::string compromise = closest == nullptr
                                     ? ""
                                     : fmt::format("{}: it takes {}; {}.", flags_of(*closest),
                                                   cost_of(*closest, plan), accuracy_of(*closest));
  if (exact == nullptr) {
    return compromise.empty() ? opening + ", no method finished with answers that could be judged."
                              : opening + ", the most accurate setting was " + compromise;
  }
  return fmt::format("{}, use {}. It takes {}, and every path is shortest. {}", opening,
                     flags_of(*exact), cost_of(*exact, plan),
                     compromise.empty()
                         ? "No setting that was tried answers every pair for much less."
                         : "If that is too much, the best that costs less is " + compromise);
}

}  // namespace

std::vector<std::string> recommend(std::span<const Group> groups, const Plan& plan) {
  std::vector<std::string> paragraphs;
  paragraphs.reserve(plan.pair_counts.size() + 1);
  for (const std::size_t pairs : plan.pair_counts)
    paragraphs.push_back(advise(groups, pairs, plan));
  const auto compared_core = [](const Group& g) {
    return uses_core(g.entry.contender) && g[Measure::speedup];
  };
  if (const Group* first = least(groups, Measure::break_even_requests, compared_core)) {
    paragraphs.push_back(
        fmt::format("A saved core pays for itself only after about {} inquiries at the soonest, "
                    "with {} nodes. "
                    "For fewer, exact search costs less.",
                    with_commas(rounded(*first, Measure::break_even_requests)),
                    with_commas(rounded(*first, Measure::core_size))));
  } else if (std::ranges::any_of(groups, compared_core)) {
    paragraphs.emplace_back(
        "No core paid for itself: at these numbers of pairs, exact search costs less.");
  }
  return paragraphs;
}

}  // namespace wormpath
