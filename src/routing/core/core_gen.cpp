// Starting from a seed, the core always adds the node that appears in the most members' lists. That
// node is likely to be a hub, so the core finds the dense center of the network while fetching only
// its members' lists.
#include "routing/core/core_gen.hpp"

#include <algorithm>

#include "routing/core/outer_ring.hpp"

namespace wormpath {
namespace {

// The next member depends on the last member's list, so prefetching is speculative. The best nodes
// of the outer ring nearly always join sooner or later, except at the start, when the counts mean
// little, and at the end, when few places are left. Filling a request that is made anyway costs
// nothing.
void choose_upcoming(const Gateway& gateway, const OuterRing& ring, std::size_t members,
                     std::size_t remaining, std::vector<Query>& upcoming) {
  constexpr std::size_t guesses_per_connection = 6;
  const std::size_t spare_connections = gateway.parallelism() - 1;
  const std::size_t guesses =
      std::max(gateway.prefetch_count(),
               std::min({spare_connections * guesses_per_connection, members, remaining / 2}));
  upcoming.clear();
  if (guesses == 0) return;
  ring.peek([&](Node node) {
    if (gateway.knowledge().lists().fetchable({node})) upcoming.push_back({node});
    return upcoming.size() <= guesses;
  });
}

// A core shortens searches by being next to much of the network. On roads and grids, a region's
// border is smaller than the region and its nodes have few neighbors.
bool is_useful(std::size_t degrees, const CoreReport& report) {
  constexpr std::size_t smallest_judged = 50;
  constexpr std::size_t sparse_degree = 6;
  return report.exhausted || report.inner < smallest_judged || report.outer >= report.inner ||
         degrees > sparse_degree * report.inner;
}

}  // namespace

CoreReport extend_core(Gateway& gateway, SavedCore& core, std::size_t size,
                       const std::function<Stop()>& on_growth) {
  const Knowledge& knowledge = gateway.knowledge();
  auto& members = core.members;
  const auto remaining = [&] { return size - std::min(size, members.size()); };
  OuterRing ring(knowledge.nodes(), knowledge.keys(), core.random_seed);
  for (const Node member : members) ring.exclude(member);
  std::size_t degrees = 0;
  const auto count_list = [&](Node member) {
    const auto list = knowledge.lists().entries({member});
    ring.count(list, remaining());
    degrees += list.size();
    gateway.evict_if_due(0);
  };

  CoreReport report;
  for (std::size_t i = 0; i < members.size() && report.stop == Stop::none; ++i) {
    report.stop = gateway.fetch(Query{members[i]});
    count_list(members[i]);
  }
  std::vector<Query> upcoming;
  while (remaining() > 0 && report.stop == Stop::none) {
    const std::optional<Node> next = ring.best();
    if (!next) {
      report.exhausted = true;
      break;
    }
    const Query query{*next};
    choose_upcoming(gateway, ring, members.size(), remaining(), upcoming);
    report.stop = gateway.fetch({&query, 1}, upcoming);
    if (report.stop != Stop::none) break;
    ring.exclude(*next);
    if (!can_join_core(knowledge, *next)) continue;
    members.push_back(*next);
    count_list(*next);
    report.stop = on_growth();
  }
  report.inner = members.size();
  report.outer = ring.size();
  report.useful = is_useful(degrees, report);
  return report;
}

}  // namespace wormpath
