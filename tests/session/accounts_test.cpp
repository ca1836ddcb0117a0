// How a study finds and screens its people on the sources that are not an API.
#include "session/studies/accounts.hpp"

#include <gmock/gmock.h>

#include <map>

#include "support/files.hpp"

namespace wormpath::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

/// Screens the names, and returns a letter for each verdict: eligible, small, gone or not a person.
std::string screen_names(Call& call, const std::vector<std::string>& names, std::uint64_t follows,
                         std::uint64_t followers) {
  std::vector<Node> nodes;
  for (const Resolved& name : call.source().oracle().resolve({names})) nodes.push_back(*name.node);
  std::string letters;
  for (const Screening& screening : screen_accounts(call, nodes, follows, followers).verdicts)
    letters += std::string_view("esgn").at(static_cast<std::size_t>(screening.verdict));
  return letters;
}

FunctionReply three_people(const std::string& id, Direction) {
  static const std::map<std::string, std::vector<std::string>> lists{
      {"a", {"b", "c"}}, {"b", {"a"}}, {"c", {"a"}}};
  if (!lists.contains(id)) return {.state = ListState::gone};
  return {lists.at(id)};
}

TEST(StudyAccounts, OfAGraphAreScreenedByDegreeAtNoCost) {
  const TempDir dir;
  GraphSource graph{dir.write("edges.txt", "a b\na c\nb a\n")};
  graph.options.edges = Edges::directed;
  SessionState state({.source = graph}, [] { return false; });
  Call call(state, {.budget = 0});
  EXPECT_EQ(screen_names(call, {"a", "b", "c", "nobody"}, 1, 1), "eesg");
  EXPECT_EQ(screen_names(call, {"a", "b", "c"}, 2, 0), "ess");
  EXPECT_EQ(call.source().spend().requests, 0);
}

TEST(StudyAccounts, OfAnUndirectedFunctionNeedBothMinimumsOfTheOneList) {
  SessionState state({.source = FunctionOptions{.list_of = three_people}}, [] { return false; });
  Call call(state, {.budget = 3});
  EXPECT_EQ(screen_names(call, {"a", "b", "nobody", "c"}, 1, 2), "esg") << "the budget ends it";
  EXPECT_EQ(screen_names(call, {"a", "b", "nobody"}, 0, 0), "eeg");
  EXPECT_THAT([&] { drawn_population(call); }, ThrowsMessage<Error>(HasSubstr("Give a group")));
  EXPECT_THAT([&] { fetch_listed_group(call, "https://example.org/list"); },
              ThrowsMessage<Error>(HasSubstr("in a file")));
}

TEST(StudyAccounts, CannotBeDrawnFromMastodon) {
  const TempDir dir;
  const ApiOptions api{.api = "mastodon",
                       .base_url = "http://127.0.0.1:1",
                       .store = dir.path("store.sqlite"),
                       .offline = true};
  SessionState state({.source = api}, [] { return false; });
  Call call(state, {});
  EXPECT_THAT([&] { drawn_population(call); },
              ThrowsMessage<Error>(HasSubstr("mastodon offers no way to draw")));
}

}  // namespace
}  // namespace wormpath::test
