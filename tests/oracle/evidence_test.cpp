// Tests that what a reply leaves out, or an endpoint refuses to say, is not taken for a denial, and
// that a newer fact replaces an older one.
#include <fmt/format.h>

#include <array>
#include <atomic>
#include <mutex>
#include <set>

#include "support/api.hpp"
#include "wormpath/present.hpp"

namespace wormpath::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

class Silence : public ApiTest {
 protected:
  /// Makes the store look like one from a release that did not review its conclusions.
  void as_old_store(const std::string& sql) {
    oracle.reset();
    Database database(options.store, Database::Access::read_write);
    database.run("DELETE FROM meta WHERE key = 'reviewed_since'");
    database.run(sql.c_str());
  }

  /// Serves a Gitea on which a and b both follow the organization, and c and a follow a person who
  /// follows nobody.
  void serve_gitea(const mock::Reply& about_organizations) {
    serve(graph_of("a-org b-org a-x x-y y-b a-quiet c-quiet", Edges::directed),
          {.dialect = "gitea",
           .bystanders = {"org"},
           .intercept = [=, this](const mock::Request& request) -> std::optional<mock::Reply> {
             if (request.path.starts_with("/api/v1/orgs/")) return about_organizations;
             if (request.path != "/api/v1/users/search" || has_search) return std::nullopt;
             return mock::Reply{.status = 404, .body = R"({"message":"not found"})"};
           }});
  }

  /// Serves a Mastodon on which ann1 has moved to ann2, and ann2 to ann3.
  void serve_moves() {
    serve(graph_of("ann1-ann1 ann2-ann2 ann3-bo bo-ann3", Edges::directed),
          {.dialect = "mastodon",
           .intercept = [this](const mock::Request& request) -> std::optional<mock::Reply> {
             const auto fields = [&](Node node) {
               return fmt::format(R"("id":"{}","acct":"{}","following_count":{})",
                                  server->id_of(node), server->name_of(node), node == 2 ? 1 : 0);
             };
             for (const Node node : {0U, 1U}) {
               if (request.param("acct") == server->name_of(node) ||
                   request.path == "/api/v1/accounts/" + server->id_of(node))
                 return mock::Reply{.body = "{" + fields(node) + R"(,"moved":{)" +
                                            fields(node + 1) + "}}"};
             }
             return std::nullopt;
           }});
  }

  const mock::Reply forbidden{.status = 403, .body = R"({"message":"needs read:organization"})"};
  std::atomic<bool> has_search = true;
};

TEST_F(Silence, AFollowWithABlockByAListIsDecidedByTheLists) {
  for (const Edges edges : {Edges::mutual, Edges::directed, Edges::either}) {
    for (const std::string back : {"", R"("followedBy":"at://y",)"}) {
      Links links{{"ann", "bo"}, {"ann", "cy"}, {"cy", "ann"}, {"cy", "bo"}, {"bo", "cy"}};
      if (!back.empty()) links.emplace_back("bo", "ann");
      for (int fan = 0; fan < 60; ++fan) {
        const std::string name = "f" + std::to_string(fan);
        links.insert(links.end(), {{name, fan % 2 ? "ann" : "bo"}, {fan % 2 ? "ann" : "bo", name}});
      }
      serve(graph_of(links, Edges::directed),
            {.dialect = "bluesky",
             .intercept = [&](const mock::Request& request) -> std::optional<mock::Reply> {
               if (!request.has_param("others")) return std::nullopt;
               const bool by_ann = request.param("actor") == server->id_of(0);
               if (!by_ann && request.param("actor") != server->id_of(1)) return std::nullopt;
               const std::string follows =
                   by_ann
                       ? R"("following":"at://x",)" + back
                       : R"("followedBy":"at://x",)" + replace_all(back, "followedBy", "following");
               return mock::Reply{
                   .body = fmt::format(R"({{"relationships":[{{{}"{}":"at://z","did":"{}"}}]}})",
                                       follows, by_ann ? "blockingByList" : "blockedByList",
                                       server->id_of(by_ann ? 1 : 0))};
             }});
      options.store = dir.path(fmt::format("{} {}", static_cast<int>(edges), back.size()));
      options.edges = edges;
      options.page_size = 5;
      options.budget = 200;
      const Answer answer = route({"ann.example", "bo.example"});
      EXPECT_TRUE(answer.exact()) << options.store;
      EXPECT_EQ(answer.length(), edges == Edges::mutual && back.empty() ? 2 : 1) << options.store;
      EXPECT_EQ(fetch("ann.example").stop, Stop::none) << options.store;
      oracle.reset();
      server.reset();
    }
  }
}

TEST_F(Silence, AnOrganizationThatIsTypedByIdIsReached) {
  Links links{{"acme", "acme"}, {"ann", "bo"}, {"bo", "acme"}};
  for (int fan = 0; fan < 50; ++fan) links.emplace_back("f" + std::to_string(fan), "acme");
  serve(graph_of(links, Edges::directed),
        {.dialect = "github", .token = "secret", .bystanders = {"acme"}});
  options.edges = Edges::directed;
  options.page_size = 10;
  const Inquiry pair{"ann", "id:" + server->id_of(0)};
  fetch("ann");
  fetch("bo");
  options.offline = true;
  EXPECT_EQ(route(pair).status, Status::undecided);
  options.offline = false;
  EXPECT_EQ(route(pair).length(), 2);
  EXPECT_EQ(route(pair).requests, 0);
  age_by_a_week();
  EXPECT_EQ(route(pair).length(), 2);
}

TEST_F(Silence, AForbiddenOrMissingEndpointMakesNoOrganizationAPerson) {
  for (const mock::Reply& reply : {forbidden, {.status = 404, .body = "404 page not found"}}) {
    serve_gitea(reply);
    options.store = dir.path(std::to_string(reply.status));
    EXPECT_TRUE(route({"a", "b"}).exact());
    EXPECT_THAT(path, ElementsAre("a", "x", "y", "b"));
    EXPECT_EQ(route({"a", "c"}).length(), 2);
    EXPECT_EQ(route({"org", "b"}).length(), 1);
    EXPECT_EQ(route({"a", "b"}).requests, 0);
  }
}

TEST_F(Silence, AnOrganizationThatASearchByIdMissesIsFoundByItsName) {
  serve_gitea(forbidden);
  route({"a", "id:" + server->id_of(1)});
  EXPECT_THAT(notices, Contains(HasSubstr("type an organization by its name")));
  EXPECT_EQ(route({"a", "org"}).length(), 1);
  EXPECT_EQ(route({"b", "id:" + server->id_of(1)}).length(), 1);
}

TEST_F(Silence, NoPathLeadsThroughANodeThatCannotBeVetted) {
  serve_gitea(forbidden);
  has_search = false;
  for (const RouteOptions& routing : {RouteOptions{}, {.all_paths = true}}) {
    const Answer answer = route({"a", "b"}, routing);
    EXPECT_EQ(answer.status, Status::undecided);
    EXPECT_EQ(answer.ambiguity, Ambiguity::unvetted_node);
    EXPECT_TRUE(answer.path.empty());
  }
  EXPECT_THAT(notices, Contains(HasSubstr("read:organization")));
  has_search = true;
  EXPECT_EQ(route({"a", "b"}).length(), 3);
}

TEST_F(Silence, AMissingSearchMakesNobodyGone) {
  serve(graph_of("a-b b-c", Edges::directed),
        {.dialect = "gitea",
         .intercept = [](const mock::Request& request) -> std::optional<mock::Reply> {
           if (!request.path.ends_with("/search") && !request.path.ends_with("/b/following"))
             return std::nullopt;
           return mock::Reply{.status = 404, .body = "{}"};
         }});
  options.edges = Edges::directed;
  EXPECT_EQ(fetch("id:" + server->id_of(2)).state, ListState::failed);
  EXPECT_THAT(notices, Contains(HasSubstr("type the name instead")));
  EXPECT_EQ(fetch("b").state, ListState::hidden);
  EXPECT_EQ(route({"a", "b"}).length(), 1);
}

TEST_F(Silence, AnOrganizationThatAnOldStoreCallsAPersonIsVettedAgain) {
  serve_gitea(forbidden);
  route({"a", "b"});
  as_old_store("UPDATE node_states SET state = 0");
  options.offline = true;
  EXPECT_EQ(route({"a", "b"}).status, Status::undecided);
  EXPECT_TRUE(route({"a", "org"}).exact());
  options.offline = false;
  EXPECT_EQ(route({"a", "b"}).length(), 3);
  EXPECT_EQ(route({"a", "b"}).requests, 0);
}

TEST_F(Silence, AnAccountThatHasMovedTwiceLeadsToItsLastSuccessor) {
  serve_moves();
  for (const auto& names : {std::array{"ann1", "ann2"}, std::array{"ann2", "ann1"}}) {
    options.store = dir.path(names[0]);
    for (const char* name : {names[0], names[1], names[0]}) {
      route({name, "bo"});
      EXPECT_THAT(path, ElementsAre("ann3", "bo")) << name;
    }
    EXPECT_EQ(route({"ann1", "bo"}).requests, 0);
  }
  as_old_store(
      "UPDATE node_states SET state = 0, target = NULL WHERE node = "
      "(SELECT node FROM nodes WHERE name = 'ann2')");
  EXPECT_EQ(route({"ann2", "bo"}).length(), 1);
}

TEST_F(Silence, AStaleReportThatANodeIsGoneYieldsToANewerReply) {
  serve(graph_of("s-bob bob-t", Edges::directed), {.dialect = "github"});
  options.edges = Edges::directed;
  route({"s", "bob"});
  for (const bool is_old_store : {false, true}) {
    server->set_visibility(1, mock::Visibility::gone);
    age_by_a_week();
    reopen();
    EXPECT_EQ(fetch("id:" + server->id_of(1)).state, ListState::gone);
    oracle->finish();
    server->set_visibility(1, mock::Visibility::visible);
    if (is_old_store) {
      as_old_store("UPDATE nodes SET named_at = 4e12 WHERE id = '" + server->id_of(1) + "'");
    } else {
      age_by_a_week();
      route({"s", "bob"});
    }
    options.max_age.reset();
    EXPECT_EQ(route({"s", "bob"}).length(), 1) << is_old_store;
  }
}

class ShortIds : public ApiTest {
 protected:
  /// Serves `links` with ids that are listed in a long form, and accepted in a short one too.
  void serve_works(const std::string& lists) {
    serve_script(lists + "[node]\nid = '/id'\n", [this](const mock::Request& request) {
      const std::string id = request.param("id");
      const bool out = request.path != "/in";
      const bool in = request.path != "/out";
      std::string items;
      const std::scoped_lock lock(mutex);
      for (const std::string_view link : split(links, ' ')) {
        for (const std::size_t own : {0U, 1U}) {
          if ((own == 0 ? out : in) && id.back() == link[2 * own])
            items += fmt::format(R"({}{{"id":"{}{}"}})", items.empty() ? "" : ",", prefix,
                                 link[2 - 2 * own]);
        }
      }
      return mock::Reply{.body = "[" + items + "]"};
    });
  }
  void set_links(const std::string& text) {
    const std::scoped_lock lock(mutex);
    links = text;
  }

  const std::string out_lists = "edges = 'directed'\n[out]\nurl = '/out?id={id}'\n";
  const std::string both_lists = out_lists + "[in]\nurl = '/in?id={id}'\n";
  const std::string neighbors = "[neighbors]\nurl = '/both?id={id}'\n";
  std::mutex mutex;
  std::string links;
  std::string prefix = "works:";
};

TEST_F(ShortIds, GiveNeitherAFalseProofNorABareNoPath) {
  int stores = 0;
  for (const std::string& lists : {both_lists, out_lists, neighbors}) {
    serve_works(lists);
    for (const char* network : {"a-b b-c", "a-b", "a-b a-x x-b b-c"}) {
      for (const Inquiry& pair : {Inquiry{"a", "b"}, {"works:a", "b"}, {"a", "works:b"}}) {
        set_links(network);
        options.store = dir.path(std::to_string(++stores));
        for (const bool is_rerun : {false, true}) {
          SCOPED_TRACE(lists + network + " " + pair.source + " " + pair.target);
          const Answer answer = route(pair);
          EXPECT_NE(answer.status, Status::no_path);
          EXPECT_LE(answer.lower_bound, 1);
          EXPECT_TRUE(answer.exact() || answer.ambiguity != Ambiguity::none);
          EXPECT_TRUE(!is_rerun || answer.requests == 0);
        }
      }
    }
  }
}

TEST_F(ShortIds, AreExplainedWithAnIdThatWorks) {
  serve_works(both_lists);
  set_links("a-b b-c");
  const Answer answer = route({"a", "b"});
  EXPECT_EQ(answer.ambiguity, Ambiguity::contradiction);
  EXPECT_THAT(explain({"a", "b"}, answer, {}, [&](Node node) { return oracle->name(node); }),
              testing::AllOf(HasSubstr("contradict"), HasSubstr("like works:")));
  EXPECT_TRUE(route({"works:a", "works:b"}).exact());
}

TEST_F(ShortIds, AreNotConfusedWithAChangeOfTheNetwork) {
  prefix = "";
  for (const std::string& lists : {both_lists, neighbors}) {
    serve_works(lists);
    options.store = dir.path(std::to_string(lists.size()));
    set_links("a-b x-b");
    reopen();
    fetch("a");
    set_links("x-b");
    fetch("b", Direction::in);
    EXPECT_EQ(route({"a", "b"}).status, Status::no_path);
    EXPECT_EQ(route({"a", "b"}).requests, 0);
  }
}

class RepeatedSteps : public ApiTest {};

TEST_F(RepeatedSteps, ATestOfLinksThatFillsSeveralPagesIsNotSentAgain) {
  Links links;
  const auto join = [&](const std::string& a, const std::string& b) {
    links.insert(links.end(), {{a, b}, {b, a}});
  };
  for (int i = 0; i < 6; ++i) {
    join("s", "a" + std::to_string(i));
    join("t", "b" + std::to_string(i));
    for (int j = 0; j < 6; ++j) join("a" + std::to_string(i), "b" + std::to_string(j));
  }
  serve(graph_of(links, Edges::directed), {.dialect = "mediawiki", .keep_log = true});
  options.page_size = 4;
  options.budget = 500;
  for (const Edges edges : {Edges::mutual, Edges::either, Edges::directed}) {
    options.edges = edges;
    options.store = dir.path(std::to_string(static_cast<int>(edges)));
    const std::size_t before = server->log().size();
    const Answer answer = route({"S", "T"}, {.all_paths = true});
    ASSERT_TRUE(answer.all);
    EXPECT_TRUE(answer.all->complete);
    EXPECT_EQ(answer.all->count, "36");
    std::set<std::string> distinct;
    const auto log = server->log();
    for (const auto& entry : std::span(log).subspan(before))
      EXPECT_TRUE(distinct.insert(entry.target).second) << entry.target;
  }
}

}  // namespace
}  // namespace wormpath::test
