#include "routing/knowledge/gateway.hpp"

#include <algorithm>
#include <utility>

#include "base/stopwatch.hpp"

namespace wormpath {
namespace {

std::uint32_t cost_of(const Fact& fact) {
  if (const auto* list = std::get_if<DatedList>(&fact)) return list->list.requests;
  const auto* pair = std::get_if<ListPair>(&fact);
  return pair == nullptr ? 0 : pair->out.list.requests + pair->in.list.requests;
}

}  // namespace

Gateway::Gateway(NodeOracle& oracle, Knowledge& knowledge)
    : oracle_(oracle),
      facts_(oracle.facts()),
      knowledge_(knowledge),
      list_sink_([this](const List& list) {
        budget_.charge(list.requests);
        knowledge_.updater().learn(list);
      }),
      fact_sink_([this](const Fact& fact) {
        budget_.charge(cost_of(fact));
        knowledge_.updater().learn(fact);
      }) {}

Stop Gateway::fetch(std::span<const Query> wanted, std::span<const Query> upcoming) {
  const auto fetchable = [&](Query query) { return knowledge_.lists().fetchable(query); };
  // A fetched list can show that a node which was gone exists again. That node's list must then be
  // fetched again.
  for (std::optional<std::uint64_t> revision;;) {
    missing_.clear();
    std::ranges::copy_if(wanted, std::back_inserter(missing_), fetchable);
    if (missing_.empty()) return Stop::none;
    if (std::exchange(revision, knowledge_.graph().revision()) == knowledge_.graph().revision()) {
      throw Error(ErrorKind::contract,
                  "NodeOracle::fetch must deliver every wanted list or return a reason to stop");
    }
    // Under a budget nothing is prefetched in requests of its own, since those would not be counted
    // here.
    if (budget_.left() != unlimited && lists_at_once() == 1) upcoming = {};
    if (const Stop stop = ask({missing_, upcoming, budget_.left()}); stop != Stop::none)
      return stop;
  }
}

Stop Gateway::ask(const Demand& demand) {
  const auto call = [&] {
    return facts_ != nullptr ? facts_->fetch_facts(demand, fact_sink_)
                             : oracle_.fetch(demand, list_sink_);
  };
  if (!knowledge_.traits().remote) return call();
  const Stopwatch watch;
  const Stop stop = call();
  waiting_seconds_ += watch.seconds();
  return stop;
}

Stop Gateway::take(std::span<const Step> steps) {
  const Stopwatch watch;
  std::uint64_t requests = 0;
  const bool share_a_request = knowledge_.steps().tariff().lists_at_once > 1;
  const std::uint64_t revision = knowledge_.nodes().revision();
  bool has_new_test = false;
  const FactSink sink = [&](const Fact& fact) {
    if (const auto* link = std::get_if<LinkFact>(&fact); link != nullptr && !has_new_test) {
      knowledge_.updater().admit(std::max(link->from, link->to));
      has_new_test = link->from != link->to && !knowledge_.evidence().has_test_result(
                                                   knowledge_.nodes().canonical(link->from),
                                                   knowledge_.nodes().canonical(link->to));
    }
    fact_sink_(fact);
  };
  const Stop stop = facts_->steps()->take(steps, budget_.left(), sink, requests);
  if (knowledge_.traits().remote) waiting_seconds_ += watch.seconds();
  budget_.charge(requests);
  // If several lists share a request and some advanced, there may have been no room for the others.
  const bool some_advanced =
      share_a_request && std::ranges::any_of(steps, [&](const Step& step) {
        return step.kind == Step::Kind::read && knowledge_.steps().has_advanced(step);
      });
  auto outcome = StepState::Outcome::maybe_skipped;
  if (stop == Stop::none && !some_advanced) {
    outcome = has_new_test || knowledge_.nodes().revision() != revision
                  ? StepState::Outcome::attempted
                  : StepState::Outcome::nothing_new;
  }
  for (const Step& step : steps) knowledge_.steps().note_outcome(step, outcome);
  return stop;
}

Stop Gateway::vet(Node end) {
  if (facts_ == nullptr || !knowledge_.traits().lists_omit_bystanders) return Stop::none;
  const Stopwatch watch;
  std::uint64_t requests = 0;
  const Stop stop = facts_->vet(end, budget_.left(), fact_sink_, requests);
  budget_.charge(requests);
  if (requests == 0) return stop;
  if (knowledge_.traits().remote) waiting_seconds_ += watch.seconds();
  knowledge_.steps().invalidate_counts(end);
  return stop;
}

void Gateway::vet_without_request(Node end) {
  const SpendingLimit limit(budget_, 0);
  vet(end);
}

Recheck Gateway::recheck(Query listing, Query lacking) {
  const Stopwatch watch;
  const Recheck result = facts_->recheck(listing, lacking, budget_.left(), fact_sink_);
  if (knowledge_.traits().remote) waiting_seconds_ += watch.seconds();
  budget_.charge(result.requests);
  return result;
}

std::uint64_t Gateway::requests_left() const {
  return std::min(budget_.left(),
                  knowledge_.has_steps() ? facts_->steps()->requests_left() : unlimited);
}

std::vector<Resolved> Gateway::resolve(std::span<const std::string> names, Direction needed,
                                       std::span<const std::string> upcoming) {
  std::vector<Resolved> results = oracle_.resolve(
      {names, knowledge_.traits().directed ? needed : Direction::out, budget_.left(), upcoming});
  if (results.size() != names.size()) {
    throw Error(ErrorKind::contract, "NodeOracle::resolve must return one result for each name");
  }
  for (const Resolved& result : results) {
    budget_.charge(result.requests);
    if (!result.node) continue;
    knowledge_.updater().admit(*result.node);
    knowledge_.steps().invalidate_counts(*result.node);
  }
  // A lookup can reveal a node's state. An empty Demand collects such facts without a request.
  const bool asked = std::ranges::any_of(results, &Resolved::requests);
  if (facts_ != nullptr && asked) facts_->fetch_facts({.allowance = 0}, fact_sink_);
  if (knowledge_.has_steps()) knowledge_.steps().reload_tariff();
  return results;
}

}  // namespace wormpath
