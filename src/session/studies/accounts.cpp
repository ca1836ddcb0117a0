#include "session/studies/accounts.hpp"

namespace wormpath {

std::string drawn_population(Call& /*call*/) {
  throw Error(ErrorKind::usage, "this source cannot draw accounts; give a group of people");
}

AccountDraws draw_accounts(Call& /*call*/, std::uint64_t /*seed*/, std::size_t /*first*/,
                           std::size_t /*count*/, std::size_t /*size*/) {
  throw Error(ErrorKind::usage, "this source cannot draw accounts; give a group of people");
}

ListedGroup fetch_listed_group(Call& /*call*/, const std::string& /*address*/) {
  throw Error(ErrorKind::usage, "this source has no lists of people; give the names in a file");
}

Screenings screen_accounts(Call& call, std::span<const Node> nodes, std::uint64_t min_follows,
                           std::uint64_t min_followers) {
  const Graph* graph = call.source().graph();
  if (graph == nullptr) return {std::vector<Screening>(nodes.size())};
  Screenings result;
  for (const Node node : nodes) {
    const std::size_t follows = graph->neighbors(node).size();
    const std::size_t followers = graph->neighbors(node, Direction::in).size();
    const bool is_too_small = follows < min_follows || followers < min_followers;
    result.verdicts.push_back(
        {is_too_small ? Screening::Verdict::too_small : Screening::Verdict::eligible,
         {follows, followers}});
  }
  return result;
}

}  // namespace wormpath
