#include "routing/planning/campaign.hpp"

#include <algorithm>

#include "base/stopwatch.hpp"

namespace wormpath {

Campaign::Campaign(RouterState& router, std::span<const Inquiry> inquiries)
    : network(router.network),
      lists(network.lists),
      known(network.known),
      router_(router),
      pairs_(inquiries.size()),
      start_(lists.requests()),
      budget_(lists.allowance()) {
  for (std::size_t i = 0; i < pairs_.size(); ++i) {
    pairs_[i].names = &inquiries[i];
    pairs_[i].ends.source.stop = pairs_[i].ends.target.stop = Stop::budget;
    live_.push_back(&pairs_[i]);
  }
  review();
}

std::uint64_t Campaign::left() const {
  return stop_ != Stop::none ? 0 : lists.allowance();
}

// Running into a stage's own ceiling is no stop; running into the oracle's is.
void Campaign::note(Stop stop) {
  if (stop != Stop::budget || left() > 0) stop_ = std::max(stop_, stop);
  stop_ = std::max(stop_, network.checkpoint("budget", spent(), budget_));
}

bool Campaign::resolve(Pair& pair, bool pay) {
  const SpendingLimit limit(lists, pay ? unlimited : 0);
  for (const Direction direction : {Direction::out, Direction::in}) {
    const bool is_source = direction == Direction::out;
    Resolved& end = is_source ? pair.ends.source : pair.ends.target;
    if (end.stop != Stop::none) {
      end = lists.resolve({is_source ? &pair.names->source : &pair.names->target, 1}, direction)
                .front();
      pair.ends.requests += end.requests;
      if (pay) note(end.stop);
    }
    if (!end.node && end.stop == Stop::none) {
      pair.settled = true;
      break;
    }
  }
  known.sync();
  return pair.ends.known();
}

void Campaign::take(Pair& pair, const Answer& answer) {
  // A shorter path that there was no request left to check does not replace one that was checked.
  const bool unchecked =
      answer.status == Status::undecided && !answer.path.empty() && lists.traits().lists_gone_nodes;
  if (!unchecked || pair.answer.status != Status::found) pair.answer = answer;
  pair.settled = pair.settled || answer.exact() || answer.status == Status::no_path ||
                 answer.status == Status::not_found;
}

void Campaign::review() {
  std::erase_if(live_, [&](Pair* pair) {
    if (network.interrupted()) stop_ = std::max(stop_, Stop::interrupted);
    if (!pair->settled && !ends_run(stop_) && resolve(*pair, false))
      take(*pair, router_.recall(pair->ends, Stop::budget));
    return pair->settled;
  });
}

void Campaign::prove(Pair& pair, std::uint32_t slack) {
  if (pair.settled || !resolve(pair, true)) return;
  const Answer& answer = router_.prove(pair.source(), pair.target(), slack);
  pair.ends.requests += answer.requests;
  pair.settled = slack == 0 && answer.stop == Stop::none;
  take(pair, answer);
  note(answer.stop);
}

void Campaign::fetch(std::vector<Node> nodes) {
  std::vector<Query> queries;
  std::ranges::sort(nodes, std::greater(), [&](Node node) { return rank(node); });
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  queries.reserve(nodes.size());
  for (const Node node : nodes) queries.push_back({node});
  note(lists.fetch(queries));
  known.sync();
}

void Campaign::deliver(const RoutedSink& sink) {
  for (std::size_t i = 0; i < pairs_.size(); ++i) {
    Pair& pair = pairs_[i];
    resolve(pair, false);
    const Stopwatch watch;
    take(pair, router_.recall(pair.ends, stop_ == Stop::none ? Stop::budget : stop_));
    router_.route_seconds += watch.seconds();
    if (pair.settled && pair.answer.obstacle) pair.answer.stop = Stop::none;
    pair.answer.requests = pair.ends.requests;
    sink(i, pair.ends, pair.answer);
  }
}

}  // namespace wormpath
