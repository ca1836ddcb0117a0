#include "report/recommendation.hpp"

#include <gmock/gmock.h>

namespace wormpath::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

class Recommendations : public testing::Test {
 protected:
  /// Adds a trial on 100 pairs, of which `errors[n]` got a path that is n hops too long, and the
  /// rest got none.
  void add(Contender method, std::uint64_t requests, const std::vector<std::size_t>& errors) {
    Trial trial{.entry = {method}, .pairs = 100, .curve = {{}, {requests}}, .errors = errors};
    if (method != Contender::exact)
      trial.entry.setting = parse_amount(std::to_string(requests), "");
    if (method == Contender::automatic) trial.budget = requests;
    if (uses_core(method)) trial.core_size = 10;
    for (const std::size_t pairs : errors) trial.answered += pairs;
    trial.missed = trial.pairs - trial.answered;
    record.trials.push_back(trial);
  }
  std::vector<std::string> advice() const { return recommend(group_trials(record), record.plan); }

  ExperimentRecord record{.plan = {.pair_counts = {100}, .quota = {parse_rate("5000/1h")}}};
};

TEST_F(Recommendations, CountAtMostThreeHopsForAPairAndThreeForOneWithoutAPath) {
  add(Contender::automatic, 500, {60, 10, 0, 0, 0, 10});
  EXPECT_DOUBLE_EQ(group_trials(record).front().mean(Measure::loss), (10 + 30 + 60) / 100.0);
}

TEST_F(Recommendations, DenyThatACorePaysIfABudgetDoesBetterForNoMore) {
  add(Contender::exact, 1000, {100});
  add(Contender::e, 600, {28, 72});
  add(Contender::automatic, 600, {96, 4});
  EXPECT_THAT(advice(), ElementsAre(StartsWith("For 100 pairs, use `--budget 600`"),
                                    StartsWith("No core pays")));
}

TEST_F(Recommendations, SayThatACorePaysOnlyOnceAPlanOfItsCostHasDoneWorse) {
  add(Contender::exact, 1000, {100});
  add(Contender::h, 500, {70, 30});
  add(Contender::e, 500, {98, 2});
  EXPECT_THAT(advice().back(), AllOf(HasSubstr("is open"), HasSubstr("--budgets 500`")));
  add(Contender::automatic, 550, {90, 10});
  EXPECT_THAT(advice(), ElementsAre(StartsWith("For 100 pairs, use `--method e --core-size 10`"),
                                    StartsWith("A core pays for 100 pairs: `--method e")));
}

TEST_F(Recommendations, PreferAFewUnansweredPairsToManyLongPaths) {
  add(Contender::exact, 1000, {100});
  add(Contender::e, 700, {30, 70});
  add(Contender::automatic, 600, {95});
  EXPECT_THAT(advice().front(), AllOf(StartsWith("For 100 pairs, use `--method exact`"),
                                      HasSubstr("the best is `--budget 600`"),
                                      HasSubstr("it answers 95.0% of the pairs")));
}

}  // namespace
}  // namespace wormpath::test
