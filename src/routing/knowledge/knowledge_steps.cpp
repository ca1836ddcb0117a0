// Knowledge: what a search by steps needs to know besides the edges.
#include <algorithm>

#include "routing/knowledge/knowledge.hpp"

namespace wormpath {

void Knowledge::load_counts(Node node) {
  const Counts told = steps_->counts(node);
  counts_kept_[node] = told == Counts{} ? CountsKept::none : CountsKept::some;
  if (told == Counts{}) return;
  for (std::size_t i = 0; i < 2; ++i)
    counts_.edit(node)[i] =
        told[i] ? static_cast<std::uint32_t>(std::min<std::uint64_t>(*told[i], unknown_count - 1))
                : unknown_count;
}

// A test of several requests that a budget cut off would be wasted, and begun again by every rerun.
void Knowledge::reload_tariff(std::uint64_t requests_left) {
  tariff_ = steps_->tariff();
  if (tariff_.requests_a_test > 1 && requests_left <= tariff_.requests_a_test)
    tariff_.tests_at_once = 0;
}

void Knowledge::reload_counts(Node node) {
  if (has_steps()) counts_kept_[node] = CountsKept::not_yet;
}

std::uint32_t Knowledge::pages_read(Query list) const {
  const auto pages = evidence_.lists().pages(list);
  return pages.empty() || pages.front().date == Date{} ? 0
                                                       : static_cast<std::uint32_t>(pages.size());
}

// A step that has brought nothing would bring nothing again.
void Knowledge::note_outcome(const Step& step, bool completed) {
  reload_tariff();
  if (step.kind == Step::Kind::count) {
    for (const Node node : step.others) {
      reload_counts(node);
      if (!completed || counts(node) != Counts{}) continue;
      counted_.insert(node);
      // It is not active, and a test may still show links of its that no list does.
      if (tariff_.counts_at_once > 0) untestable_.insert(node);
    }
    return;
  }
  const Node node = step.query.node;
  reload_counts(node);
  if (!completed) return;
  if (step.kind == Step::Kind::read) {
    if (pages_read(step.query) <= step.pages_known) stalled_.emplace(node, step.query.direction);
    return;
  }
  std::vector<Node> unanswered;
  std::ranges::copy_if(step.others, std::back_inserter(unanswered), [&](Node other) {
    const bool out = step.query.direction == Direction::out;
    return !evidence_.has_test_result(out ? node : other, out ? other : node);
  });
  // A test of several against several may have had no room for the rest.
  if (tariff_.testers_at_once > 1 && unanswered.size() < step.others.size()) return;
  if (unanswered.size() == step.others.size()) unanswered = {node};
  untestable_.insert(unanswered.begin(), unanswered.end());
}

}  // namespace wormpath
