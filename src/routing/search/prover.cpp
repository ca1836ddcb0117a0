// An answer is read from the known edges. While it is less accurate than was asked for, exact
// search fetches more. While its path has a node that may be missing, a redirect or a bystander,
// that node is fetched and the answer is read again.
#include "routing/search/prover.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "base/require.hpp"
#include "base/stop.hpp"
#include "routing/search/path_checks.hpp"
#include "routing/stepping/step_tuning.hpp"

namespace wormpath {
namespace {

// An unverified path may not be a path at all, so it is not even reported as the best one known.
void drop_unverified_path(Answer& answer) {
  answer.status = Status::undecided;
  answer.path.clear();
}

/// Returns the lists that will be needed to verify the ends of the batch's next inquiries, as far
/// as their names can be looked up without a request.
std::vector<Query> lists_to_verify_next(Gateway& gateway) {
  Knowledge& knowledge = gateway.knowledge();
  const std::span<const Inquiry> inquiries = gateway.reuse.inquiries;
  std::vector<std::string> names;
  for (const Inquiry& next : inquiries.first(std::min(inquiries.size(), gateway.prefetch_count())))
    names.insert(names.end(), {next.source, next.target});
  const std::uint64_t requests_left = gateway.requests_left();
  const SpendingLimit limit(gateway.budget(), 0);
  std::vector<Query> lists;
  for (const Resolved& name : gateway.resolve(names)) {
    if (!name.node) continue;
    const Node end = knowledge.nodes().canonical(*name.node);
    const auto list = list_to_verify(knowledge, {&end, 1});
    if (list && std::ranges::count(lists, *list) == 0) lists.push_back(*list);
  }
  if (knowledge.has_steps()) knowledge.steps().reload_tariff(requests_left);
  return lists;
}

/// Fetches a list that verifies a path. If that takes a request with room for more lists, the
/// request also serves the next inquiries.
Stop fetch_to_verify(Gateway& gateway, Query list) {
  if (gateway.lists_at_once() == 1 || gateway.reuse.inquiries.size() < 2 ||
      gateway.budget().left() == 0)
    return gateway.fetch(list);
  // Looking ahead takes time, so it is done only for a list that is not cached.
  if (const SpendingLimit limit(gateway.budget(), 0); gateway.fetch(list) == Stop::none)
    return Stop::none;
  return gateway.fetch({&list, 1}, lists_to_verify_next(gateway));
}

}  // namespace

void reset(Answer& answer) {
  std::vector<Node> storage = std::move(answer.path);
  storage.clear();
  answer = {.path = std::move(storage)};
}

void withhold_if_unproven(Answer& answer, std::uint32_t slack) {
  if (answer.status == Status::found && answer.stop != Stop::none && !is_within(answer, slack))
    answer.status = Status::undecided;
}

Answer& Prover::prove(Node source, Node target, std::uint32_t slack) {
  run_inquiry(source, target, [&](Node from, Node to, Answer& answer) {
    tighten(from, to, slack, answer);
    return EndsExist::unchecked;
  });
  withhold_if_unproven(answer_, slack);
  return answer_;
}

const Answer& Prover::known_answer(const Ends& ends, Stop stop_reason) {
  if (!ends.known()) return answer_ = unresolved_answer(ends);
  reset(answer_);
  const Node source = knowledge_.nodes().canonical(*ends.source.node);
  const Node target = knowledge_.nodes().canonical(*ends.target.node);
  if (source != target) {
    for (const Node end : {source, target}) gateway_.vet_without_request(end);
    read_known(source, target, answer_);
    if (list_to_verify(knowledge_, answer_.path)) drop_unverified_path(answer_);
    weaken_for_unlisted_ends(source, target);
  }
  confirm_ends(source, target, Fetching::forbidden);
  withhold_if_unvetted();
  id_check_.apply_known(source, target, answer_);
  if (answer_.status == Status::undecided) answer_.stop = stop_reason;
  if (!answer_.obstacle) answer_.obstacle_list.reset();
  add_ends(ends, answer_);
  return answer_;
}

void Prover::tighten(Node source, Node target, std::uint32_t slack, Answer& answer) {
  WORMPATH_REQUIRE(source != target);
  // A search that can only run forwards would crawl the whole network before it noticed a mistyped
  // target.
  const OracleTraits& traits = knowledge_.traits();
  if (traits.directed && !traits.has_in_lists && !is_known_to_exist(knowledge_, target))
    answer.stop = gateway_.fetch(Query{target});
  for (bool is_stable = false; !is_stable;) {
    read_known(source, target, answer);
    is_stable = true;
    if (answer.status != Status::no_path && !is_within(answer, slack) &&
        answer.stop == Stop::none) {
      fetch_until(source, target, slack, answer);
      // The search may have stopped at a path that facts loaded since then rule out.
      const std::uint64_t revision = knowledge_.graph().revision();
      read_known(source, target, answer);
      is_stable = knowledge_.graph().revision() == revision;
    }
    is_stable = verify_path(answer) == Verification::answer_holds && is_stable;
  }
  // StepSearch also gives up on a list that it expects to exceed the page cap, although it has not
  // read that far.
  if (knowledge_.has_steps() && answer.stop == Stop::none && answer.status != Status::no_path &&
      !is_within(answer, slack) && !answer.obstacle) {
    answer.obstacle = ListState::partial;
    answer.obstacle_list = step_search_.longest_list(source, target, answer);
  }
}

Answer& Prover::shorten(Node source, Node target) {
  return run_inquiry(source, target, [&](Node from, Node to, Answer& answer) {
    do {
      known_search_.find_path(from, to, answer.path);
      if (answer.stop == Stop::none) take_steps(from, to, StepSearch::Goal::shorten, 0, answer);
      read_known(from, to, answer);
    } while (verify_path(answer) == Verification::facts_changed);
    return EndsExist::unchecked;
  });
}

void Prover::read_known(Node source, Node target, Answer& answer) {
  knowledge_.loader().read_together([&] {
    known_search_.answer(source, target, answer);
    if (!knowledge_.has_steps()) return;
    step_search_.restart(gateway_.reuse.factors);
    step_search_.raise_bound(source, target, answer);
  });
}

void Prover::fetch_until(Node source, Node target, std::uint32_t slack, Answer& answer) {
  if (!knowledge_.has_steps()) {
    answer.stop = fetch_whole_lists(source, target, slack, answer);
    return;
  }
  // Without a request no step can be taken, and choosing one would load far more of the cache than
  // the answer did.
  const bool is_offline = knowledge_.traits().offline;
  if ((is_offline || gateway_.requests_left() == 0) && knowledge_.loaded().is_lazy() &&
      step_search_.has_work_left(source, target, answer, slack)) {
    answer.stop = is_offline ? Stop::offline : Stop::budget;
    return;
  }
  // If the requests may not suffice for a proof, the search first finds any path and then shortens
  // it.
  if (gateway_.requests_left() < step_tuning::small_budget || slack == any_path) {
    const SpendingLimit limit(gateway_.budget(), step_tuning::small_budget);
    const auto is_far = [&] {
      return answer.path.empty() || answer.length() - answer.lower_bound > std::size_t{slack} + 1;
    };
    while (is_far() && take_steps(source, target, StepSearch::Goal::shorten, 0, answer) ==
                           PathChange::shortened)
      read_known(source, target, answer);
  }
  if (answer.stop == Stop::budget && gateway_.requests_left() > 0) answer.stop = Stop::none;
  while (answer.stop == Stop::none && take_steps(source, target, StepSearch::Goal::prove, slack,
                                                 answer) == PathChange::shortened) {
  }
}

// Reading the answer again takes as long as a search in memory, so it is done only for a single
// inquiry to a remote oracle.
Stop Prover::fetch_whole_lists(Node source, Node target, std::uint32_t slack, const Answer& known) {
  report_search(source, target, known.path, known.lower_bound);
  if (!gateway_.on_search || !knowledge_.traits().remote || gateway_.reuse.inquiries.size() > 1)
    return whole_list_search_.run(source, target, slack);
  return whole_list_search_.run(source, target, slack, [&] {
    Answer so_far;
    read_known(source, target, so_far);
    if (so_far.status != Status::no_path)
      report_search(source, target, so_far.path, so_far.lower_bound);
  });
}

void Prover::report_search(Node source, Node target, std::span<const Node> path,
                           std::uint32_t lower_bound) {
  if (!gateway_.on_search) return;
  if (list_to_verify(knowledge_, path) || unvettable_node_on(knowledge_, path)) path = {};
  if (open_unlisted_end(source, target)) lower_bound = std::min(lower_bound, 1U);
  gateway_.on_search(path, lower_bound);
}

Prover::PathChange Prover::take_steps(Node source, Node target, StepSearch::Goal goal,
                                      std::uint32_t slack, Answer& answer) {
  const auto length = [&] {
    return answer.path.empty() ? infinite_length : static_cast<std::uint32_t>(answer.length());
  };
  const std::uint32_t before = length();
  step_search_.restart(gateway_.reuse.factors);
  while (length() >= before && answer.stop == Stop::none) {
    knowledge_.steps().reload_tariff(gateway_.requests_left());
    std::vector<Step> steps = step_search_.next_steps(source, target, length(), goal, slack);
    if (steps.empty()) break;
    if (auto shared = shared_ends_.next_step(source, target)) steps = {std::move(*shared)};
    report_search(source, target, answer.path, step_search_.proven_bound());
    answer.stop = gateway_.take(steps);
    known_search_.find_path(source, target, answer.path);
  }
  return length() < before ? PathChange::shortened : PathChange::not_shortened;
}

Prover::Verification Prover::verify_path(Answer& answer) {
  const std::uint64_t revision = knowledge_.graph().revision();
  while (const auto query = list_to_verify(knowledge_, answer.path)) {
    if (const Stop stop = fetch_to_verify(gateway_, *query); stop != Stop::none) {
      answer.stop = stop;
      drop_unverified_path(answer);
      return Verification::answer_holds;
    }
  }
  return knowledge_.graph().revision() == revision ? Verification::answer_holds
                                                   : Verification::facts_changed;
}

void Prover::withhold_if_unvetted() {
  const auto node = unvettable_node_on(knowledge_, answer_.path);
  if (!node) return;
  drop_unverified_path(answer_);
  note_ambiguity(answer_, Ambiguity::unvetted_node, {*node});
  if (knowledge_.traits().offline) answer_.stop = Stop::offline;
}

std::vector<Query> Prover::unlisted_ends(Node source, Node target) const {
  std::vector<Query> lists;
  const OracleTraits& traits = knowledge_.traits();
  if (!traits.lists_omit_bystanders || source == target) return lists;
  for (const Query end :
       {Query{source}, Query{target, traits.directed ? Direction::in : Direction::out}}) {
    if (knowledge_.nodes().may_be_bystander(end.node)) lists.push_back(end);
  }
  return lists;
}

Stop Prover::fetch_unlisted_ends(Node source, Node target) {
  if (source == target) return Stop::none;
  Stop stop = Stop::none;
  for (const Node end : {source, target}) stop = more_severe(stop, gateway_.vet(end));
  if (stop != Stop::none) return stop;
  const std::vector<Query> lists = unlisted_ends(source, target);
  return lists.empty() ? Stop::none : gateway_.fetch(lists);
}

std::optional<Query> Prover::open_unlisted_end(Node source, Node target) const {
  for (const Query end : unlisted_ends(source, target)) {
    if (knowledge_.lists().open(end)) return end;
  }
  return std::nullopt;
}

void Prover::weaken_for_unlisted_ends(Node source, Node target) {
  const auto end = open_unlisted_end(source, target);
  if (!end || answer_.length() == 1) return;
  if (answer_.status == Status::no_path) answer_.status = Status::undecided;
  answer_.lower_bound = 1;
  answer_.enclosure.reset();
  if (knowledge_.lists().fetchable(*end)) return;
  answer_.obstacle = knowledge_.lists().state(*end);
  answer_.obstacle_list = end;
}

// A path proves that its ends exist. Without a path, they must be checked before the answer can be
// `no_path` rather than `not_found`.
void Prover::confirm_ends(Node source, Node target, Fetching fetching) {
  if (answer_.status == Status::found) return;
  const bool conclusive = source == target || answer_.status == Status::no_path;
  for (const Node end : {source, target}) {
    const bool is_unconfirmed =
        conclusive && !knowledge_.nodes().gone(end) && !is_known_to_exist(knowledge_, end);
    if (is_unconfirmed && fetching == Fetching::allowed) {
      const Step first_page{.query = {end}};
      answer_.stop =
          knowledge_.has_steps() ? gateway_.take({&first_page, 1}) : gateway_.fetch(Query{end});
    }
    if (knowledge_.nodes().gone(end)) {
      answer_ = {.status = Status::not_found};
      (end == source ? answer_.source_missing : answer_.target_missing) = true;
      return add_dates(answer_, knowledge_.dates_of(end));
    }
    if (is_unconfirmed && !is_known_to_exist(knowledge_, end)) {
      answer_.status = Status::undecided;
      answer_.enclosure.reset();
      if (knowledge_.lists().fetchable({end})) return;
      answer_.obstacle = ListState::failed;
      answer_.obstacle_list = Query{end};
      return;
    }
  }
  if (source == target) {
    answer_.status = Status::found;
    answer_.path.assign(1, source);
    add_dates(answer_, knowledge_.dates_of(source));
  }
}

}  // namespace wormpath
