#include "routing/knowledge/step_state.hpp"

#include <algorithm>
#include <iterator>
#include <vector>

namespace wormpath {

StepState::StepState(const SourceProfile& source, const NodeStates& nodes, const Evidence& evidence)
    : source_(source.steps),
      nodes_(nodes),
      evidence_(evidence),
      tariff_(source_ != nullptr ? source_->tariff() : StepCapabilities{}) {}

// If the budget ended in the middle of a test of several requests, those requests would be wasted,
// and every later run would start the same test again.
void StepState::reload_tariff(std::uint64_t requests_left) {
  tariff_ = source_->tariff();
  if (tariff_.requests_a_test > 1 && requests_left <= tariff_.requests_a_test)
    tariff_.tests_at_once = 0;
}

std::uint32_t StepState::pages_read(Query list) const {
  const auto pages = evidence_.lists().pages(list);
  return pages.empty() || pages.front().date == Date{} ? 0
                                                       : static_cast<std::uint32_t>(pages.size());
}

void StepState::load_counts(Node node) {
  const Counts reported = source_->counts(node);
  counts_state_[node] = reported == Counts{} ? CountsState::none : CountsState::some;
  if (reported == Counts{}) return;
  for (std::size_t i = 0; i < 2; ++i) {
    const std::optional<std::uint64_t>& count = reported[i];
    counts_.edit(node)[i] =
        count ? static_cast<std::uint32_t>(std::min<std::uint64_t>(*count, unknown_count - 1))
              : unknown_count;
  }
}

void StepState::invalidate_counts(Node node) {
  if (source_ != nullptr) counts_state_[node] = CountsState::not_loaded;
}

void StepState::note_outcome(const Step& step, Outcome outcome) {
  reload_tariff();
  if (step.kind == Step::Kind::count) {
    for (const Node node : step.others) {
      invalidate_counts(node);
      if (outcome == Outcome::maybe_skipped || has_counts(node)) continue;
      counting_failed_.insert(node);
      // An account without counts is inactive. A test may report links of it that no list shows.
      if (tariff_.counts_at_once > 0) untestable_.insert(node);
    }
    return;
  }
  const Node node = step.query.node;
  invalidate_counts(node);
  if (outcome == Outcome::maybe_skipped) return;
  if (step.kind == Step::Kind::read) {
    if (pages_read(step.query) <= step.pages_known) stalled_.emplace(node, step.query.direction);
    return;
  }
  std::vector<Node> unanswered;
  std::ranges::copy_if(step.others, std::back_inserter(unanswered), [&](Node other) {
    const bool out = step.query.direction == Direction::out;
    const auto [from, to] = out ? std::pair(node, other) : std::pair(other, node);
    return !evidence_.has_test_result(from, to) ||
           (tariff_.tests_both_ways && !evidence_.has_test_result(to, from));
  });
  if (outcome == Outcome::nothing_new && unanswered.empty()) unanswered = step.others;
  // A test of several nodes against several may simply have had no room for the unanswered ones.
  if (tariff_.testers_at_once > 1 && unanswered.size() < step.others.size()) {
    if (outcome != Outcome::nothing_new) return;
    unanswered = step.others;
  }
  if (unanswered.size() == step.others.size()) unanswered = {node};
  untestable_.insert(unanswered.begin(), unanswered.end());
}

void StepState::note_complete_list(Direction direction, std::size_t entries) {
  LengthTotals& totals = complete_lists_[static_cast<std::size_t>(direction)];
  ++totals.lists;
  totals.entries += entries;
}

void StepState::fit(std::size_t node_count) {
  if (source_ == nullptr) return;
  counts_state_.resize(node_count);
  counts_.fit(node_count);
}

void StepState::forget_fruitless_tests() {
  std::erase_if(untestable_, [this](Node node) { return !counting_failed_.contains(node); });
}

void StepState::clear_counts() {
  counts_state_ = ZeroedVector<CountsState>();
  counts_ = SparseVector<std::array<std::uint32_t, 2>>();
}

}  // namespace wormpath
