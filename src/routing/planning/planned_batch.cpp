#include "routing/planning/planned_batch.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_set>

#include "base/stop.hpp"
#include "base/stopwatch.hpp"
#include "routing/planning/tuning.hpp"
#include "routing/search/path_checks.hpp"
#include "routing/search/reuse.hpp"
#include "routing/stepping/cost_estimator.hpp"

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
  if (lookups == Lookups::may_request) look_ahead(pair);
  return resolve_pair(pair, lookups);
}

bool PlannedBatch::resolve_pair(Pair& pair, Lookups lookups) {
  const bool may_request = lookups == Lookups::may_request;
  const SpendingLimit limit(budget, may_request ? unlimited : 0);
  for (const Direction direction : {Direction::out, Direction::in}) {
    const bool is_source = direction == Direction::out;
    Resolved& end = is_source ? pair.ends.source : pair.ends.target;
    if (end.stop != Stop::none) {
      const std::span name(is_source ? &pair.names->source : &pair.names->target, 1);
      end = gateway_.resolve(name, direction).front();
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

void PlannedBatch::keep(Pair& pair, const Answer& answer) {
  // A shorter path that could not be verified for lack of requests does not replace a verified one.
  const bool unchecked = answer.status == Status::undecided && answer.path.empty() &&
                         pair.answer.status == Status::found &&
                         still_holds(knowledge, pair.answer.path);
  if (!unchecked) pair.answer = answer;
  pair.finished = pair.finished || answer.exact() || answer.status == Status::no_path ||
                  answer.status == Status::not_found;
}

void PlannedBatch::refresh(Pair& pair) {
  if (!pair.finished && !ends_run(stop_) && try_resolve(pair, Lookups::free_only))
    keep(pair, prover_.known_answer(pair.ends, Stop::budget));
}

void PlannedBatch::review() {
  std::erase_if(live_, [&](Pair* pair) {
    if (monitor.interrupted()) stop_ = more_severe(stop_, Stop::interrupted);
    refresh(*pair);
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
  keep(pair, answer);
  note(answer.stop);
}

void PlannedBatch::shorten(Pair& pair) {
  if (pair.finished || !try_resolve(pair, Lookups::may_request)) return;
  evict_if_due();
  const ReuseScope scope(gateway_, pair.reuse);
  const Answer& answer = prover_.shorten(pair.source(), pair.target());
  pair.ends.requests += answer.requests;
  keep(pair, answer);
  note(answer.stop);
}

// A path that is one hop above its bound is likely to be shortest already. The steps of its proof
// find a shorter one about as fast as any others would, and they end the pair's search.
void PlannedBatch::improve(Pair& pair) {
  const auto length = static_cast<std::uint32_t>(pair.answer.length());
  const std::uint32_t slack = length == 0 ? any_path : length - pair.answer.lower_bound - 1;
  if (knowledge.has_steps() && slack > 0) shorten(pair);
  if (pair.answer.length() == length && left() > 0) prove(pair, slack);
}

std::vector<PlannedBatch::Pair*> PlannedBatch::pairs_from(Pair& first, std::size_t most_ends) {
  std::vector<Pair*> pairs;
  std::unordered_set<std::string_view> names;
  for (Pair& pair : std::span(&first, &pairs_.back() + 1)) {
    if (pair.finished) continue;
    names.insert({pair.names->source, pair.names->target});
    if (names.size() > most_ends || pairs.size() == most_ends) break;
    pairs.push_back(&pair);
  }
  return pairs;
}

void PlannedBatch::look_ahead(Pair& pair) {
  const std::size_t counts_at_once = knowledge.steps().tariff().counts_at_once;
  const std::size_t names_at_once = std::max(counts_at_once, gateway_.lists_at_once());
  const bool is_known = resolve_pair(pair, Lookups::free_only);
  if (names_at_once < 2 || pair.finished) return;
  const std::uint64_t start = spent();
  CostEstimator estimator(knowledge);
  // The oracle caches what is looked up here, so `resolve_pair` then needs no request.
  if (!is_known && gateway_.lists_at_once() > 1) {
    std::vector<Inquiry> window;
    for (const Pair* next : pairs_from(pair, names_at_once)) window.push_back(*next->names);
    resolve_ends(gateway_, window);
  } else if (!is_known) {
    // An API that looks names up one by one ignores the upcoming ones.
    std::vector<std::string> upcoming;
    for (const Pair* next : pairs_from(pair, names_at_once))
      upcoming.insert(upcoming.end(), {next->names->source, next->names->target});
    const bool has_source = pair.ends.source.node.has_value();
    gateway_.resolve({has_source ? &pair.names->target : &pair.names->source, 1},
                     has_source ? Direction::in : Direction::out, upcoming);
  } else if (counts_at_once > 1 && pair.ends.requests == 0 &&
             (estimator.lacks_counts(pair.source()) || estimator.lacks_counts(pair.target()))) {
    refresh(pair);
    if (pair.finished) return;
    std::vector<Node> nodes;
    for (Pair* next : pairs_from(pair, counts_at_once)) {
      resolve_pair(*next, Lookups::free_only);
      for (const std::optional<Node>& end : {next->ends.source.node, next->ends.target.node}) {
        if (end && estimator.lacks_counts(*end) && std::ranges::count(nodes, *end) == 0)
          nodes.push_back(*end);
      }
    }
    count(nodes);
  }
  pair.ends.requests += spent() - start;
}

void PlannedBatch::count(std::span<const Node> nodes) {
  std::vector<Step> steps;
  for (const Node node : nodes) {
    if (steps.empty() || steps.back().others.size() == knowledge.steps().tariff().counts_at_once)
      steps.push_back({Step::Kind::count});
    steps.back().others.push_back(node);
  }
  if (!steps.empty()) take(steps);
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
    keep(pair, prover_.known_answer(pair.ends, stop_ == Stop::none ? Stop::budget : stop_));
    seconds += watch.seconds();
    if (pair.finished && pair.answer.obstacle) pair.answer.stop = Stop::none;
    pair.answer.requests = pair.ends.requests;
    sink(i, pair.ends, pair.answer);
  }
}

}  // namespace wormpath
