#include "routing/planning/planned_batch.hpp"

#include <algorithm>

#include "base/stop.hpp"
#include "base/stopwatch.hpp"
#include "routing/planning/tuning.hpp"
#include "routing/search/path_checks.hpp"
#include "routing/search/reuse.hpp"

namespace wormpath {

PlannedBatch::PlannedBatch(Gateway& gateway, const Monitor& progress,
                           std::span<const Inquiry> inquiries)
    : monitor(progress),
      knowledge(gateway.knowledge()),
      budget(gateway.budget()),
      gateway_(gateway),
      prover_(gateway),
      pairs_(inquiries.size()),
      start_(budget.spent()),
      granted_(budget.left()) {
  // On a source without steps, the plan works on the whole known graph, so it is loaded now.
  if (!knowledge.has_steps()) knowledge.loader().load_all();
  const std::vector<Reuse> reuse = reuse_in(inquiries, knowledge.traits().directed);
  for (std::size_t i = 0; i < pairs_.size(); ++i) {
    pairs_[i].reuse = reuse[i];
    pairs_[i].names = &inquiries[i];
    pairs_[i].ends.source.stop = pairs_[i].ends.target.stop = Stop::budget;
    live_.push_back(&pairs_[i]);
  }
  review();
}

std::uint64_t PlannedBatch::left() const {
  return stop_ != Stop::none ? 0 : budget.left();
}

std::size_t PlannedBatch::unproven() const {
  const auto is_missing = [](const Resolved& end) {
    return !end.node && end.stop == Stop::none && !end.failed;
  };
  return static_cast<std::size_t>(std::ranges::count_if(pairs_, [&](const Pair& pair) {
    const Status status = pair.answer.status;
    return !pair.answer.exact() && status != Status::no_path && status != Status::not_found &&
           !is_missing(pair.ends.source) && !is_missing(pair.ends.target);
  }));
}

// Reaching a stage's own SpendingLimit does not stop the batch, but reaching the oracle's budget
// does.
void PlannedBatch::note(Stop stop) {
  if (stop != Stop::budget || left() > 0) stop_ = more_severe(stop_, stop);
  stop_ = more_severe(stop_, monitor.checkpoint("budget", spent(), granted_));
}

bool PlannedBatch::try_resolve(Pair& pair, Lookups lookups) {
  const bool may_request = lookups == Lookups::may_request;
  const SpendingLimit limit(budget, may_request ? unlimited : 0);
  for (const Direction direction : {Direction::out, Direction::in}) {
    const bool is_source = direction == Direction::out;
    Resolved& end = is_source ? pair.ends.source : pair.ends.target;
    if (end.stop != Stop::none) {
      end = gateway_.resolve({is_source ? &pair.names->source : &pair.names->target, 1}, direction)
                .front();
      pair.ends.requests += end.requests;
      if (may_request) note(end.stop);
    }
    if (end.node) end.node = knowledge.nodes().canonical(*end.node);
    if (!end.node && end.stop == Stop::none) {
      pair.finished = true;
      break;
    }
  }
  return pair.ends.known();
}

void PlannedBatch::take(Pair& pair, const Answer& answer) {
  // A shorter path that could not be verified for lack of requests does not replace a verified one.
  const bool unchecked = answer.status == Status::undecided && answer.path.empty() &&
                         pair.answer.status == Status::found &&
                         still_holds(knowledge, pair.answer.path);
  if (!unchecked) pair.answer = answer;
  pair.finished = pair.finished || answer.exact() || answer.status == Status::no_path ||
                  answer.status == Status::not_found;
}

void PlannedBatch::review() {
  std::erase_if(live_, [&](Pair* pair) {
    if (monitor.interrupted()) stop_ = more_severe(stop_, Stop::interrupted);
    if (!pair->finished && !ends_run(stop_) && try_resolve(*pair, Lookups::free_only))
      take(*pair, prover_.known_answer(pair->ends, Stop::budget));
    return pair->finished;
  });
}

void PlannedBatch::evict_if_due() {
  if (knowledge.has_steps()) gateway_.evict_if_due(tuning::requests_between_evictions);
}

void PlannedBatch::prove(Pair& pair, std::uint32_t slack) {
  if (pair.finished || !try_resolve(pair, Lookups::may_request)) return;
  evict_if_due();
  const ReuseScope scope(gateway_, pair.reuse);
  const Answer& answer = prover_.prove(pair.source(), pair.target(), slack);
  pair.ends.requests += answer.requests;
  pair.finished = slack == 0 && answer.stop == Stop::none;
  take(pair, answer);
  note(answer.stop);
}

double PlannedBatch::shorten(Pair& pair) {
  if (pair.finished || !try_resolve(pair, Lookups::may_request)) return 0;
  evict_if_due();
  double gain = 0;
  const ReuseScope scope(gateway_, pair.reuse);
  const Answer& answer = prover_.shorten(pair.source(), pair.target(), gain);
  pair.ends.requests += answer.requests;
  take(pair, answer);
  note(answer.stop);
  return gain;
}

// The oracle caches the results, so `try_resolve` later gets them without a request.
void PlannedBatch::resolve_together(std::uint64_t requests) {
  const std::size_t at_once =
      std::max(knowledge.steps().tariff().counts_at_once, gateway_.lists_at_once());
  if (at_once < 2) return;
  const SpendingLimit limit(budget, requests);
  std::vector<std::string> names;
  for (const Pair* pair : live_)
    names.insert(names.end(), {pair->names->source, pair->names->target});
  names.resize(std::min<std::size_t>(names.size(),
                                     std::min<std::uint64_t>(requests, names.size()) * at_once));
  if (names.empty()) return;
  note(gateway_.resolve({names.data(), 1}, Direction::out, names).front().stop);
}

void PlannedBatch::fetch(std::vector<Node> nodes) {
  std::vector<Query> queries;
  std::ranges::sort(nodes, std::greater(), [&](Node node) { return rank(node); });
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  queries.reserve(nodes.size());
  for (const Node node : nodes) queries.push_back({node});
  note(gateway_.fetch(queries));
}

void PlannedBatch::deliver(const RoutedSink& sink, double& seconds) {
  for (std::size_t i = 0; i < pairs_.size(); ++i) {
    Pair& pair = pairs_[i];
    try_resolve(pair, Lookups::free_only);
    const Stopwatch watch;
    take(pair, prover_.known_answer(pair.ends, stop_ == Stop::none ? Stop::budget : stop_));
    seconds += watch.seconds();
    if (pair.finished && pair.answer.obstacle) pair.answer.stop = Stop::none;
    pair.answer.requests = pair.ends.requests;
    sink(i, pair.ends, pair.answer);
  }
}

}  // namespace wormpath
