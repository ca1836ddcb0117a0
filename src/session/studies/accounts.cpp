#include "session/studies/accounts.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace wormpath {
namespace {

/// Returns the API of the call. Throws Error if it has no directory of accounts.
HttpOracle& api_that_draws(Call& call) {
  OpenSource& source = call.source();
  HttpOracle* api = source.api();
  if (api != nullptr && !api->endpoint().config().accounts.url.empty()) return *api;
  const std::string what = api != nullptr              ? api->endpoint().config().name
                           : source.graph() != nullptr ? "a graph"
                                                       : "a function";
  throw Error(
      ErrorKind::usage,
      fmt::format("{} offers no way to draw accounts at random. Give a group of people to study",
                  what));
}

Screenings screen_graph_nodes(const Graph& graph, std::span<const Node> nodes,
                              MinimumCounts minimums) {
  Screenings result;
  result.verdicts.reserve(nodes.size());
  for (const Node node : nodes) {
    Screening& screening = result.verdicts.emplace_back(Screening{Screening::Verdict::gone});
    if (node >= graph.node_count()) continue;
    const std::size_t follows = graph.neighbors(node, Direction::out).size();
    const std::size_t followers = graph.neighbors(node, Direction::in).size();
    const bool is_too_small = follows < minimums[0] || followers < minimums[1];
    screening = {is_too_small ? Screening::Verdict::too_small : Screening::Verdict::eligible,
                 {follows, followers}};
  }
  return result;
}

/// Screens by whole lists, which the oracle caches. A hidden list leaves its owner eligible.
Screenings screen_by_whole_lists(NodeOracle& oracle, std::span<const Node> nodes,
                                 MinimumCounts minimums) {
  std::vector<Direction> directions;
  if (minimums[0] > 0 || minimums[1] == 0) directions.push_back(Direction::out);
  if (minimums[1] > 0 && oracle.traits().directed) directions.push_back(Direction::in);
  Screenings result;
  for (const Node node : nodes) {
    Screening screening;
    for (const Direction direction : directions) {
      if (screening.verdict != Screening::Verdict::eligible) break;
      const Query query{node, direction};
      result.stop = oracle.fetch({.wanted = {&query, 1}}, [&](const List& list) {
        if (list.state == ListState::gone) screening.verdict = Screening::Verdict::gone;
        if (list.state == ListState::complete &&
            list.neighbors.size() < minimums[static_cast<std::size_t>(direction)])
          screening.verdict = Screening::Verdict::too_small;
      });
      if (result.stop != Stop::none) return result;
    }
    result.verdicts.push_back(screening);
  }
  return result;
}

}  // namespace

std::string drawn_population(Call& call) {
  const EndpointConfig& config = api_that_draws(call).endpoint().config();
  return config.accounts.population.empty() ? fmt::format("the accounts that {} lists", config.name)
                                            : config.accounts.population;
}

AccountDraws draw_accounts(Call& call, std::uint64_t seed, std::size_t first, std::size_t count,
                           std::size_t size) {
  return api_that_draws(call).accounts().drawer.draw(seed, first, count, size);
}

ListedGroup fetch_listed_group(Call& call, const std::string& address) {
  HttpOracle* api = call.source().api();
  if (api == nullptr) {
    throw Error(ErrorKind::usage, fmt::format("{} cannot be read as a group, because only an API "
                                              "has lists of people; give the names in a file",
                                              excerpt(address, 120)));
  }
  ListedGroup group = api->accounts().groups.fetch(address);
  call.note_fact_date(group.as_of);
  return group;
}

Screenings screen_accounts(Call& call, std::span<const Node> nodes, std::uint64_t min_follows,
                           std::uint64_t min_followers) {
  OpenSource& source = call.source();
  MinimumCounts minimums{min_follows, min_followers};
  if (source.graph() != nullptr) return screen_graph_nodes(*source.graph(), nodes, minimums);
  HttpOracle* api = source.api();
  const OracleTraits traits = source.oracle().traits();
  if (api != nullptr ? api->endpoint().config().undirected : !traits.directed) {
    minimums.fill(std::max(min_follows, min_followers));
  } else if (min_followers > 0 && !traits.has_in_lists) {
    throw Error(ErrorKind::usage,
                "this source does not list followers, so they cannot be counted; set "
                "$(min_followers) to 0");
  }
  return api != nullptr ? api->accounts().screener.screen(nodes, minimums)
                        : screen_by_whole_lists(source.oracle(), nodes, minimums);
}

}  // namespace wormpath
