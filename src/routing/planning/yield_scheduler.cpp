// Pairs are grouped by the length of their path. The yield of a group is measured from the turns
// that its pairs have had so far, so the plan learns from the network at hand which paths are worth
// shortening.
//
// A new pair is expected to yield what the started ones have on average. Another one is therefore
// started whenever no other work yields more than that average.
#include "routing/planning/yield_scheduler.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "routing/planning/exact_trial.hpp"
#include "routing/planning/planned_core.hpp"
#include "routing/planning/tuning.hpp"
#include "routing/stepping/cost_estimator.hpp"

namespace wormpath {
namespace {

using Pair = PlannedBatch::Pair;

constexpr double most_loss = 3;

/// How good a pair's answer was at some moment.
struct Standing {
  std::size_t length = 0;  ///< It is zero without a path.
  /// An estimate of how far the pair's loss is below that of a pair with no answer.
  double merit = 0;

  /// The lower bound of an unproven path is taken to be half a hop too low on average.
  explicit Standing(const Pair& pair) : length(pair.answer.length()) {
    const double excess = static_cast<double>(length) - pair.answer.lower_bound - 0.5;
    if (length > 0) merit = most_loss - std::clamp(excess, 0.0, most_loss);
    if (length == 0 && pair.finished) merit = most_loss;
  }

  /// Returns the loss that has been removed since `before`. A higher bound removes none.
  double gain_over(const Standing& before) const {
    if (length == before.length && length > 0) return 0;
    if (before.merit == 0) return merit;
    return length > 0 && length < before.length ? static_cast<double>(before.length - length) : 0;
  }
};

/// The loss that a kind of work has removed so far, and the requests that it took.
struct Yield {
  double gain = 0;
  double requests = 0;

  Yield& operator+=(const Yield& more) {
    gain += more.gain;
    requests += more.requests;
    return *this;
  }
  /// The estimate starts high, so that every kind of work is tried before it is judged.
  double per_request() const { return (gain + most_loss) / (requests + 1); }
};

/// The started pairs whose paths have one length, or are too long to count.
struct Group {
  Yield yield;
  std::multimap<double, Pair*> pairs;  ///< The pair with the lowest key has the next turn.
};

/// Work that serves many pairs at once. Its yield falls as it goes on, so only its latest turn is
/// counted.
struct SharedWork {
  void (*run)(PlannedBatch&, std::uint64_t requests);
  Yield latest{};
  std::uint64_t spent = 0;

  /// It is zero before the first turn, and once nothing is left to do.
  double per_request() const { return latest.requests > 0 ? latest.per_request() : 0; }
  /// Turns grow, so that there are few of them. Each needs a review of all pairs, which takes time.
  std::uint64_t next_turn() const { return spent / tuning::shared_turn_divisor; }
};

class YieldScheduler {
 public:
  explicit YieldScheduler(PlannedBatch& batch) : batch_(batch) { regroup(); }

  /// Gives one turn, and returns false if there is no budget or no work left.
  bool take_turn() {
    if (batch_.left() == 0) return false;
    Group* group = best_group();
    const double of_group = group != nullptr ? group->yield.per_request() : 0;
    const double of_start =
        waiting_.empty() ? 0 : std::max(all_pairs_.per_request(), starts_.per_request());
    const double of_pairs = std::max(of_group, of_start);
    const double of_ends = ends_.per_request();
    if (group != nullptr && core_.per_request() > std::max(of_pairs, of_ends)) {
      give_turn(core_, core_.next_turn());
    } else if (of_ends > of_pairs) {
      give_turn(ends_, ends_.next_turn());
    } else if (group != nullptr && of_group > of_start) {
      continue_pair(*group);
    } else if (!waiting_.empty()) {
      start_pair();
    } else {
      return false;
    }
    return true;
  }

  /// Whether a pair's own search has clearly cost much more than reading its lists, and
  /// enough pairs remain within the budget to share the cost of a core.
  bool is_core_worthwhile() const {
    // Without counts, nothing shows which nodes of an undirected network are hubs.
    if (batch_.knowledge.paired() && batch_.knowledge.steps().tariff().counts_at_once == 0)
      return false;
    const double own_lists = batch_.knowledge.paired() ? 4 : 2;
    const double judged = start_count_ + tuning::deviations * std::sqrt(start_count_);
    if (all_pairs_.requests <= tuning::costly_pair_ratio * own_lists * judged) return false;
    const double affordable =
        static_cast<double>(batch_.left()) * start_count_ / all_pairs_.requests;
    return std::min(affordable, static_cast<double>(waiting_.size())) >=
           tuning::fewest_pairs_for_core;
  }

  /// Reads the first pairs' own lists and grows a core for them. Both then compete for later turns.
  void add_core() {
    give_turn(ends_, batch_.left() / tuning::first_ends_divisor);
    give_turn(core_, ends_.spent / 2);
    // The first pairs gained only once there was a core, whereas later ones will gain at once.
    ends_.latest.gain += core_.latest.gain;
  }

 private:
  // A shorter path is likelier between nodes with many links, and less likely after turns in vain.
  void enqueue(Pair& pair) {
    auto key = static_cast<double>(tuning::shortest_turn + pair.fruitless);
    if (batch_.knowledge.has_steps() && pair.ends.known()) {
      CostEstimator estimator(batch_.knowledge);
      key /= estimator.degree({pair.source()}) * estimator.degree({pair.target(), Direction::in});
    }
    const Standing standing(pair);
    groups_[standing.merit > 0 ? standing.length : 0].pairs.emplace(key, &pair);
  }

  void regroup() {
    waiting_.clear();
    for (auto& [length, group] : groups_) group.pairs.clear();
    for (Pair* pair : batch_.live())
      pair->fruitless > 0 || Standing(*pair).merit > 0 ? enqueue(*pair) : waiting_.push_back(pair);
  }

  Group* best_group() {
    Group* best = nullptr;
    for (auto& [length, group] : groups_) {
      if (!group.pairs.empty() &&
          (best == nullptr || group.yield.per_request() >= best->yield.per_request()))
        best = &group;
    }
    return best;
  }

  // Most of the requests for a first path bring nothing until the last one, so a start is not
  // divided into turns. It is cut off only if it costs far more than starts usually do.
  void start_pair() {
    Pair& pair = *waiting_.front();
    waiting_.pop_front();
    const std::uint64_t usual =
        1 + static_cast<std::uint64_t>(starts_.requests + 2) / (successful_starts_ + 1);
    const Yield turn = work_on(pair, tuning::longest_start * usual);
    if (turn.requests == 0) return;
    ++start_count_;
    starts_ += turn;
    if (turn.gain > 0) ++successful_starts_;
  }

  void continue_pair(Group& group) {
    Pair& pair = *group.pairs.extract(group.pairs.begin()).mapped();
    group.yield += work_on(pair, tuning::shortest_turn + pair.fruitless / 2);
  }

  /// Spends at most `requests` on the pair, and moves it to the group that it then belongs to.
  Yield work_on(Pair& pair, std::uint64_t requests) {
    const Standing before(pair);
    const std::uint64_t spent = batch_.spent();
    const bool may_spend_all = requests >= batch_.left();
    pair.started = true;
    {
      const SpendingLimit limit(batch_.budget,
                                requests * batch_.knowledge.steps().tariff().requests_a_test);
      // Work on other pairs may have shortened this one's path, which then ends the turn at once.
      batch_.refresh(pair);
      for (std::optional<std::size_t> length;
           !pair.finished && Standing(pair).gain_over(before) == 0 &&
           std::exchange(length, pair.answer.length()) != pair.answer.length();)
        batch_.improve(pair);
    }
    const Standing after(pair);
    Yield turn{after.gain_over(before), static_cast<double>(batch_.spent() - spent)};
    all_pairs_.gain += after.merit - before.merit;
    all_pairs_.requests += turn.requests;
    const bool has_changed = after.length != before.length;
    pair.fruitless = has_changed ? 0 : pair.fruitless + requests;
    const bool is_stuck = may_spend_all && turn.requests == 0 && !has_changed;
    if (!pair.finished && !is_stuck) enqueue(pair);
    return turn.requests > 0 ? turn : Yield{};
  }

  void give_turn(SharedWork& work, std::uint64_t requests) {
    batch_.review();
    std::vector<std::pair<Pair*, Standing>> standings;
    for (Pair* pair : batch_.live()) standings.emplace_back(pair, Standing(*pair));
    const std::uint64_t start = batch_.spent();
    work.run(batch_,
             std::max<std::uint64_t>(tuning::group_size, std::min(requests, batch_.left() / 2)));
    batch_.review();
    work.spent += batch_.spent() - start;
    work.latest = {0, static_cast<double>(batch_.spent() - start)};
    for (const auto& [pair, before] : standings) {
      const Standing after(*pair);
      work.latest.gain += after.gain_over(before);
      if (after.length != before.length) pair->fruitless = 0;
    }
    // Proofs remove no loss, so without this a generous budget would go to an ever larger core.
    prove_while_all_fit(batch_, {.deviations = 0});
    regroup();
  }

  PlannedBatch& batch_;
  std::deque<Pair*> waiting_;  ///< The pairs that have had no turn, and have no useful path.
  std::map<std::size_t, Group> groups_;  ///< The key is the length, or zero for no useful path.
  Yield all_pairs_;                      ///< This covers every turn of a single pair.
  Yield starts_;                         ///< This covers the first turn of each pair.
  double start_count_ = 0;
  std::uint64_t successful_starts_ = 0;
  SharedWork ends_{read_ends};
  SharedWork core_{grow_planned_core};
};

}  // namespace

void search_while_cheap(PlannedBatch& batch) {
  YieldScheduler scheduler(batch);
  while (!scheduler.is_core_worthwhile() && scheduler.take_turn()) {
  }
}

void search_with_core(PlannedBatch& batch) {
  YieldScheduler scheduler(batch);
  scheduler.add_core();
  while (scheduler.take_turn()) {
  }
}

}  // namespace wormpath
