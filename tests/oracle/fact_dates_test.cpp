// The dates of the oldest and the newest fact that an answer rests on.
#include "support/api.hpp"

namespace wormpath::test {
namespace {

class FactDating : public ApiTest, public testing::WithParamInterface<const char*> {
 protected:
  Inquiry pair(Node source, Node target) const {
    return {server->name_of(source), server->name_of(target)};
  }
};

TEST_P(FactDating, AnAnswerHasTheDatesOfItsOwnFactsAlsoOffline) {
  using namespace std::chrono_literals;
  constexpr std::int64_t day = 86'400'000;
  serve(graph_of("a-b b-c c-d d-e x-y z-z"), {.dialect = GetParam()});
  const std::int64_t start = route(pair(0, 1)).as_of.value();
  clock.sleep(72h);
  const Answer fetched = route(pair(0, 4));
  clock.sleep(72h);
  route(pair(5, 6));
  const Answer alone = route(pair(7, 0));
  options.offline = true;
  for (const Answer& answer : {fetched, route(pair(0, 4))}) {
    EXPECT_EQ((answer.as_of.value() - start) / day, 0);
    EXPECT_EQ((answer.newest_fact.value() - start + day / 2) / day, 3);
  }
  EXPECT_EQ(alone.status, Status::no_path);
  EXPECT_EQ((alone.newest_fact.value() - start + day / 2) / day, 6);
}

INSTANTIATE_TEST_SUITE_P(Dialects, FactDating, testing::Values("mock", "bluesky", "gitea"));

}  // namespace
}  // namespace wormpath::test
