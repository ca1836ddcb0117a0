// Tests the mock's own behaviour, with cpp-httplib as the client in place of wormpath's.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <httplib.h>

#include <atomic>
#include <latch>
#include <nlohmann/json.hpp>
#include <thread>

#include "graph/follow_graph.hpp"
#include "mock_api/server.hpp"
#include "mock_api/text.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"

namespace wormpath::mock {
namespace {

using namespace std::chrono_literals;
using nlohmann::json;
using testing::HasSubstr;
using testing::Not;
using Links = std::vector<std::pair<std::string, std::string>>;

std::shared_ptr<const Graph> graph_of(const Links& links) {
  return std::make_shared<const Graph>(make_graph(links, Edges::directed));
}

/// Node 0 follows 1 to 8, and 1 follows 0. Ids and node numbers agree.
Links star() {
  Links links;
  for (int i = 1; i <= 8; ++i) links.emplace_back("0", std::to_string(i));
  links.emplace_back("1", "0");
  return links;
}

struct Answer {
  int status = 0;  // It is 0 if no complete reply arrived.
  httplib::Headers headers;
  std::string body;

  json data() const { return json::parse(body); }
  std::string header(const std::string& name) const {
    const auto found = headers.find(name);
    return found == headers.end() ? "" : found->second;
  }
};

/// A server whose clock starts at 2030-01-02T03:05:00.250Z and moves only when `elapsed` is set.
struct Site {
  explicit Site(Options options = {}, const Links& links = star())
      : server(graph_of(links), with_clock(std::move(options))), client(server.url()) {
    client.set_keep_alive(true);
    client.set_url_encode(false);
  }

  Options with_clock(Options options) {
    options.clock = [this] { return TimePoint(1893553500250ms + elapsed.load()); };
    return options;
  }
  Answer get(const std::string& target, const httplib::Headers& headers = {}) {
    const httplib::Result result = client.Get(target, headers);
    return result ? Answer{result->status, result->headers, result->body} : Answer{};
  }
  Answer follow_next(const Answer& answer) {
    const std::string links = answer.header("Link");
    const std::size_t end = links.find(">; rel=\"next\"");
    const std::size_t start = links.rfind('<' + server.url(), end) + 1 + server.url().size();
    return get(links.substr(start, end - start));
  }

  std::atomic<std::chrono::milliseconds> elapsed{0ms};
  Server server;
  httplib::Client client;
};

const std::string hub_target = "/v1/nodes/0/neighbors";
const std::string follow_links = "/xrpc/app.bsky.graph.getFollows?actor=";
const std::string wiki_target = "/w/api.php?action=query&format=json&formatversion=2";

std::string after(const json& page) {
  const std::string cursor = page.at("next_cursor");
  return hub_target + "?limit=4&cursor=c%2B%2F" + cursor.substr(3);
}

/// Returns the entries of each page of node 0's list, for at most six pages.
json walk(const Options& options) {
  Site site(options);
  json lists = json::array();
  for (std::string target = hub_target + "?limit=4"; lists.size() < 6;) {
    const json page = site.get(target).data();
    lists.push_back(page.value("neighbors", json("absent")));
    if (page.at("next_cursor").is_null()) break;
    target = after(page);
  }
  return lists;
}

json sizes(json lists) {
  for (json& list : lists) {
    if (list.is_array()) list = list.size();
  }
  return lists;
}

TEST(Mock, PagesInRowOrderWithQuirks) {
  EXPECT_EQ(walk({}), json::parse(R"([["1","2","3","4"],["5","6","7","8"]])"));
  EXPECT_EQ(sizes(walk({.page_cap = 3})), json({3, 3, 2}));
  EXPECT_EQ(sizes(walk({.quirks = {Quirk::empty_pages}})), json({0, 4, 0, 4}));
  EXPECT_EQ(sizes(walk({.quirks = {Quirk::short_pages}})), json({2, 2, 2, 2}));
  EXPECT_EQ(sizes(walk({.quirks = {Quirk::stuck_cursor}})), json({4, 4, 4, 4, 4, 4}));
  EXPECT_EQ(sizes(walk({.quirks = {Quirk::null_list}})), json({4, 4, nullptr}));
  EXPECT_EQ(sizes(walk({.quirks = {Quirk::absent_list}})), json({4, 4, "absent"}));
  EXPECT_EQ(sizes(walk({.short_lists = {"0"}})), json::array({2}));
}

TEST(Mock, ServesOddIdsUndirected) {
  Site site({}, {{"a/b&c %41+", "\"😀\""}});
  EXPECT_EQ(site.get("/v1/nodes/a%2Fb%26c%20%2541%2B/neighbors").data()["neighbors"][0], "\"😀\"");
  EXPECT_EQ(site.get("/v1/nodes/%22%F0%9F%98%80%22/neighbors").data()["neighbors"][0],
            "a/b&c %41+");
  EXPECT_EQ(site.get("/v1/nodes/a/b%26c%20%2541%2B/neighbors").status, 404);
}

TEST(Mock, HiddenGoneAndFailingNodes) {
  Site site({.hidden = {"1"}, .gone = {"2"}, .failing = {"3"}});
  EXPECT_EQ(site.get(hub_target + "?limit=2").data()["neighbors"], json::array({"1", "3"}));
  EXPECT_EQ(site.get("/v1/nodes/1/neighbors").status, 403);
  EXPECT_EQ(site.get("/v1/nodes/2/neighbors").status, 404);
  EXPECT_EQ(site.get("/v1/nodes/3/neighbors").status, 500);
}

TEST(Mock, CursorsExpire) {
  Site site;
  const std::string second = after(site.get(hub_target + "?limit=4").data());
  EXPECT_EQ(site.get(second).status, 200);
  site.server.expire_cursors();
  EXPECT_EQ(site.get(second).status, 400);
}

TEST(Mock, SlidingWindowsAreStrict) {
  Site site({.rates = {parse_rate("2/10s"), parse_rate("3/1m")}});
  const auto at = [&](std::chrono::milliseconds time) {
    site.elapsed = time;
    return site.get(hub_target);
  };
  EXPECT_EQ(at(0s).header("Date"), "Wed, 02 Jan 2030 03:05:00 GMT");
  EXPECT_EQ(at(9s).status, 200);
  EXPECT_EQ(at(9999ms).header("Retry-After"), "1");
  EXPECT_EQ(at(10s).status, 200);
  EXPECT_EQ(at(11s).header("Retry-After"), "49");
  EXPECT_EQ(at(60s).status, 200);
  EXPECT_EQ(at(68s).status, 429);
  EXPECT_EQ(site.get("/stats").data(), json::parse(R"({"requests":7,"rate_limited":3,"faults":0,
      "not_modified":0,"repeats":3,"connections":1,"max_in_flight":1,
      "by_status":{"200":4,"429":3}})"));
}

TEST(Mock, AnnouncesLimitsInEachStyle) {
  const auto header = [](const char* dialect, LimitHeaders style, const char* name) {
    return Site({.dialect = dialect, .rates = {{9, 1min}}, .limit_headers = style})
        .get("/")
        .header(name);
  };
  using enum LimitHeaders;
  EXPECT_EQ(header("mock", x_ratelimit, "X-RateLimit-Reset"), "1893553561");
  EXPECT_EQ(header("mock", ietf_06, "RateLimit-Reset"), "60");
  EXPECT_EQ(header("mock", ietf_07, "RateLimit"), "limit=9, remaining=8, reset=60");
  EXPECT_EQ(header("mock", ietf_08, "RateLimit"), R"("limit1";r=8;t=60)");
  EXPECT_EQ(header("bluesky", dialect, "RateLimit-Reset"), "1893553560");
  EXPECT_EQ(header("mastodon", dialect, "X-RateLimit-Reset"), "2030-01-02T03:06:00.000000Z");
  EXPECT_EQ(header("github", dialect, "x-ratelimit-used"), "1");
  EXPECT_EQ(header("github", none, "x-ratelimit-used"), "");
}

TEST(Mock, InjectsEachFault) {
  const auto suffer = [](Fault fault) {
    Site site({.fault_rate = 1, .faults = {fault}, .stall = 5ms});
    Answer answer = site.get(hub_target);
    EXPECT_EQ(site.server.stats().faults, 1U);
    return answer;
  };
  EXPECT_EQ(suffer(Fault::reset).status, 0);
  EXPECT_EQ(suffer(Fault::stall).status, 0);
  EXPECT_EQ(suffer(Fault::cut_off).status, 0);
  EXPECT_GE(suffer(Fault::server_error).status, 500);
  EXPECT_THAT(suffer(Fault::non_json).body, HasSubstr("<html>"));
}

TEST(Mock, FaultsFollowTheSeed) {
  const auto statuses = [](std::uint64_t seed) {
    Site site({.fault_rate = 0.2, .faults = {Fault::server_error}, .random_seed = seed});
    std::vector<int> seen(200);
    for (int& status : seen) status = site.get(hub_target).status;
    EXPECT_NEAR(static_cast<double>(site.server.stats().faults), 40, 20);
    return seen;
  };
  EXPECT_EQ(statuses(1), statuses(1));
  EXPECT_NE(statuses(1), statuses(2));
}

TEST(Mock, CountsAndLogsScriptedReplies) {
  const auto script = [](const Request& request) -> std::optional<Reply> {
    if (request.path != "/tea") return std::nullopt;
    return Reply{418, {{"X-Kind", request.param("kind")}}, "short and stout"};
  };
  Site site({.token = "t", .keep_log = true, .intercept = script});
  EXPECT_EQ(site.get("/tea?kind=earl+grey").header("X-Kind"), "earl grey");
  EXPECT_EQ(site.get(hub_target).status, 401);
  site.elapsed = 3s;
  EXPECT_EQ(site.get(hub_target, {{"Authorization", "Bearer t"}}).status, 200);
  EXPECT_EQ(site.get('/' + std::string(10'000, 'x')).status, 414);
  const std::vector<LogEntry> log = site.server.log();
  ASSERT_EQ(log.size(), 4U);
  EXPECT_EQ(log[0].target, "/tea?kind=earl+grey");
  EXPECT_EQ(log[0].status, 418);
  EXPECT_EQ(log[2].header("authorization"), "Bearer t");
  EXPECT_EQ(log[2].time - log[0].time, 3s);
}

TEST(Mock, CompressesOnlyWithGzipAndOnlyIfAsked) {
  const httplib::Headers accept{{"Accept-Encoding", "br, gzip"}};
  EXPECT_EQ(Site().get(hub_target, accept).header("Content-Encoding"), "");
  const Answer answer = Site({.gzip = true}).get(hub_target, accept);
  EXPECT_EQ(answer.header("Content-Encoding"), "gzip");
  EXPECT_EQ(answer.data()["neighbors"].size(), 8U);
}

TEST(Mock, ServesManyAtOnceAndStopsWithRepliesPending) {
  // httplib sets up static objects on first use, behind guards that ThreadSanitizer cannot see in
  // the system's library. One request sets them up before any threads could seem to race.
  ASSERT_TRUE(httplib::Client(Server(graph_of(star())).url()).Get(hub_target));

  constexpr std::size_t client_count = 40;
  std::latch arrived(client_count);
  const auto count = [&](const Request&) -> std::optional<Reply> {
    arrived.count_down();
    return std::nullopt;
  };
  std::vector<std::jthread> clients;
  const Server server(graph_of(star()), {.latency = 1h, .intercept = count});
  for (std::size_t i = 0; i < client_count; ++i) {
    clients.emplace_back([url = server.url()] { httplib::Client(url).Get(hub_target); });
  }
  arrived.wait();
  EXPECT_EQ(server.stats().max_in_flight, client_count);
}

TEST(Mock, RefusesBadOptions) {
  const auto error = [](const Options& options) {
    return test::error_from([&] { Site site(options); });
  };
  EXPECT_THAT(error({.dialect = "myspace"}), HasSubstr("bluesky"));
  EXPECT_THAT(error({.gone = {"99"}}), HasSubstr("no node \"99\""));
  EXPECT_THAT(error({.fault_rate = 2}), HasSubstr("--fault-rate"));
  const Site taken;
  EXPECT_THAT(error({.port = taken.server.port()}), HasSubstr("cannot listen"));
  for (const char* rate : {"", "5", "0/1s", "5/0s", "5/1y", "5/1", "-5/1s", "5/9999999999999d"}) {
    EXPECT_THROW(parse_rate(rate), Error) << rate;
  }
}

TEST(Mock, IdsAndNamesOutlastAChangeOfGraph) {
  Site site({.dialect = "bluesky"}, {{"ann", "bo"}});
  const std::string did = site.server.id_of(0);
  EXPECT_EQ(site.server.name_of(0), "ann.example");
  site.server.rename(0, "anne.example");
  site.server.set_graph(graph_of({{"cy", "ann"}, {"ann", "cy"}}));
  EXPECT_EQ(site.server.id_of(1), did);
  const json page = site.get(follow_links + did).data();
  EXPECT_EQ(page["subject"]["handle"], "anne.example");
  EXPECT_EQ(page["follows"][0]["handle"], "cy.example");
  EXPECT_EQ(site.get(follow_links + "ann.example").status, 400);
}

TEST(Mock, RotatesEachListByItsOwner) {
  Links links = star();
  for (int i = 2; i <= 8; ++i) links.emplace_back("1", std::to_string(i));
  Site site({.list_order = ListOrder::rotated}, links);
  EXPECT_EQ(site.get("/v1/nodes/1/neighbors").data().at("neighbors"),
            json({"2", "3", "4", "5", "6", "7", "8", "0"}));
}

TEST(MockTruth, GivesSeededPairsOfActiveAccountsWithTheirDistances) {
  const auto links = std::make_shared<const Graph>(generate_follows(2000, 5));
  Site site;
  site.server.set_graph(links);
  for (const Edges edges : {Edges::directed, Edges::mutual}) {
    const Graph truth = reread(*links, edges);
    const std::string target = std::string("/truth/pairs?count=40&to=active&edges=") +
                               (edges == Edges::mutual ? "mutual" : "directed") + "&seed=";
    const json pairs = site.get(target + "1").data();
    ASSERT_EQ(pairs.size(), 40);
    EXPECT_EQ(pairs[0].at("source"), "1340");
    EXPECT_EQ(pairs[0].at("target"), "652");
    EXPECT_NE(site.get(target + "2").data(), pairs);
    for (const json& pair : pairs) {
      const Inquiry ends{pair.at("source").get<std::string>(),
                         pair.at("target").get<std::string>()};
      EXPECT_EQ(test::distance(truth, ends), pair.at("distance").get<std::size_t>());
      for (const Direction direction : {Direction::out, Direction::in})
        EXPECT_GE(links->neighbors(links->ids.find(ends.source).value(), direction).size(), 20);
    }
  }
  EXPECT_EQ(site.server.stats().requests, 0);
}

TEST(MockTruth, DrawsFamousTargetsAndRefusesWhatTheGraphLacks) {
  Links links;
  for (int i = 0; i < 5000; ++i) links.emplace_back(std::to_string(i), "star");
  for (int i = 1; i <= 20; ++i) {
    links.emplace_back("0", std::to_string(i));
    links.emplace_back(std::to_string(i), "0");
  }
  Site site({}, links);
  const std::string one_pair = "/truth/pairs?count=1&seed=1";
  EXPECT_EQ(site.get(one_pair + "&to=famous&edges=directed").body,
            R"([{"source":"0","target":"star","distance":1}])");
  EXPECT_THAT(site.get(one_pair + "&to=famous&edges=mutual").body, HasSubstr("too few"));
  EXPECT_THAT(Site().get(one_pair + "&to=active&edges=mutual").body, HasSubstr("no active"));
  for (const std::string& target :
       {one_pair + "&to=famous", one_pair + "&edges=directed", std::string("/truth/pairs"),
        std::string("/truth/path?edges=mutual")})
    EXPECT_EQ(site.get(target).status, 400) << target;
  EXPECT_EQ(site.get("/truth/other").status, 404);
}

TEST(MockTruth, ChecksAPathByTheIdsOfEachDialect) {
  for (const char* dialect :
       {"mock", "bluesky", "mastodon", "github", "gitea", "mediawiki", "steam"}) {
    Site site({.dialect = dialect});
    const auto is_real = [&](const std::string& edges, const std::vector<Node>& path) {
      std::string target = "/truth/path?edges=" + edges;
      for (const Node node : path) target += "&id=" + url_escape(site.server.id_of(node));
      return site.get(target).data().at("real").get<bool>();
    };
    EXPECT_TRUE(is_real("directed", {1, 0, 2})) << dialect;
    EXPECT_FALSE(is_real("directed", {2, 0})) << dialect;
    EXPECT_TRUE(is_real("mutual", {1, 0})) << dialect;
    EXPECT_FALSE(is_real("mutual", {1, 0, 2})) << dialect;
    EXPECT_EQ(site.get("/truth/path?edges=mutual&id=nobody").body, R"({"real":false})");
  }
}

TEST(MockDialect, Bluesky) {
  Site site({.dialect = "bluesky", .hidden = {"3"}, .gone = {"1", "2"}});
  const json first = site.get(follow_links + "U0.Example&limit=2").data();
  EXPECT_EQ(first["follows"], json::array());
  const json rest =
      site.get(follow_links + "u0.example&cursor=" + first.value("cursor", "")).data();
  EXPECT_EQ(rest["follows"].size(), 6U);
  EXPECT_FALSE(rest.contains("cursor"));
  EXPECT_EQ(site.get(follow_links + "u0.example&cursor=1::2").data()["follows"], json::array());
  EXPECT_EQ(site.get(follow_links + "u0.example&cursor=x").status, 400);
  EXPECT_EQ(site.get(follow_links + "u0.example&limit=101").status, 400);
  EXPECT_THAT(site.get(follow_links + "u3.example").body, HasSubstr("Actor not found"));
  const std::string profile = "/xrpc/app.bsky.actor.getProfile?actor=";
  EXPECT_EQ(site.get(profile + "u0.example").data()["followsCount"], 6);
  EXPECT_EQ(site.get(profile + "u3.example").data()["error"], "AccountDeactivated");
  EXPECT_EQ(site.get("/xrpc/com.atproto.identity.resolveHandle?handle=u4.example").data()["did"],
            site.server.id_of(4));
}

TEST(MockDialect, Mastodon) {
  Site site({.dialect = "mastodon", .hidden = {"1"}});
  EXPECT_GT(std::stoull(site.server.id_of(0)), 1ULL << 53);
  const std::string accounts = "/api/v1/accounts/";
  const Answer full = site.get(accounts + site.server.id_of(0) + "/following?limit=8");
  EXPECT_EQ(full.data()[0]["following_count"], 1);
  const Answer empty = site.follow_next(full);
  EXPECT_EQ(empty.body, "[]");
  EXPECT_EQ(empty.header("Link"), "");
  EXPECT_EQ(site.get(accounts + site.server.id_of(1) + "/following").body, "[]");
  EXPECT_EQ(site.get(accounts + site.server.id_of(1)).data()["hide_collections"], true);

  Site far({.dialect = "mastodon", .remote = {"0"}});
  EXPECT_EQ(far.get(accounts + "lookup?acct=U0@remote.example").data()["following_count"], 8);
  EXPECT_EQ(far.get(accounts + far.server.id_of(0) + "/following").data().size(), 4U);
}

TEST(MockDialect, GitHub) {
  Site site({.dialect = "github", .rates = {{4, 1h}}});
  const Answer first = site.get("/users/U0/following?per_page=5");
  EXPECT_THAT(first.header("Link"), HasSubstr("/user/" + site.server.id_of(0) + "/following"));
  const Answer second = site.follow_next(first);
  EXPECT_EQ(second.data()[0]["login"], "u6");
  EXPECT_THAT(second.header("Link"), Not(HasSubstr("next")));
  const Answer same =
      site.get("/users/u0/following?per_page=5",
               {{"If-None-Match", first.header("ETag")}, {"Authorization", "Bearer t"}});
  EXPECT_EQ(same.status, 304);
  EXPECT_EQ(same.header("x-ratelimit-remaining"), "2");
  EXPECT_THAT(site.get("/users/u0", {{"User-Agent", ""}}).body, HasSubstr("User-Agent"));
  EXPECT_EQ(site.get("/user/" + site.server.id_of(0)).data()["followers"], 1);
  EXPECT_EQ(site.get("/users/u0").status, 403);

  Site busy({.dialect = "github", .quirks = {Quirk::secondary_limit}, .quirk_every = 1});
  EXPECT_THAT(busy.get("/users/u0").body, HasSubstr("secondary rate limit"));
  EXPECT_EQ(busy.server.stats().rate_limited, 1U);
}

TEST(MockDialect, GiteaWithACelebrity) {
  Site site({.dialect = "gitea", .celebrities = {{"2", 10'000'000}}});
  const Answer last = site.get("/api/v1/users/u2/followers?limit=999&page=200001");
  EXPECT_EQ(last.header("X-Total-Count"), "10000001");
  EXPECT_EQ(last.header("Link"), "");
  ASSERT_EQ(last.data().size(), 1U);
  EXPECT_EQ(last.data()[0]["login"], "fan-9999999");
  EXPECT_EQ(site.get("/api/v1/users/Fan-9999999/following").data()[0]["login"], "u2");
  EXPECT_EQ(site.get("/api/v1/users/fan-10000000").status, 404);
  site.server.rename(2, "star");
  EXPECT_EQ(site.get("/api/v1/users/u2/followers?page=2").header("Location"),
            "/api/v1/users/star/followers?page=2");
}

TEST(MockDialect, MediaWiki) {
  Site site({.dialect = "mediawiki", .gone = {"2"}});
  const std::string links = wiki_target + "&prop=links&pllimit=5&titles=page_0|Page+1|Page+2|a%5Bb";
  const json first = site.get(links).data();
  const json& pages = first["query"]["pages"];
  EXPECT_EQ(first["query"]["normalized"][0]["to"], "Page 0");
  EXPECT_EQ(pages[0]["links"][1]["title"], "Page 2");
  EXPECT_FALSE(pages[1].contains("links"));
  EXPECT_TRUE(pages[2].contains("missing"));
  EXPECT_TRUE(pages[3].contains("invalid"));
  const std::string next = links + "&plcontinue=" + first["continue"].value("plcontinue", "");
  EXPECT_EQ(site.get(next).data()["error"]["code"], "badcontinue");
  const json second = site.get(next + "&continue=||").data();
  EXPECT_FALSE(second.contains("continue"));
  EXPECT_EQ(second["query"]["pages"][0]["links"].size(), 3U);
  EXPECT_EQ(second["query"]["pages"][1]["links"].size(), 1U);
  EXPECT_EQ(site.get("/w/api.php?action=query&format=json&prop=linkshere&titles=Page+3")
                .data()["query"]["pages"]["4"]["linkshere"][0]["title"],
            "Page 0");

  Site lagged({.dialect = "mediawiki", .quirks = {Quirk::overload}, .quirk_every = 1});
  const Answer lag = lagged.get(links + "&maxlag=5");
  EXPECT_EQ(lag.status, 200);
  EXPECT_EQ(lag.data()["error"]["code"], "maxlag");
  EXPECT_EQ(lag.header("Retry-After"), "5");
}

TEST(MockDialect, Steam) {
  Site site({.dialect = "steam", .token = "k", .hidden = {"1"}});
  const std::string friends = "/ISteamUser/GetFriendList/v1/?steamid=";
  const std::string hub = site.server.id_of(0);
  EXPECT_EQ(hub.size(), 17U);
  EXPECT_EQ(site.get(friends + site.server.id_of(2) + "&key=k")
                .data()["friendslist"]["friends"][0]["steamid"],
            hub);
  EXPECT_EQ(site.get(friends + hub + "&key=bad").status, 401);
  EXPECT_EQ(site.get(friends + hub, {{"x-webapi-key", "k"}}).status, 200);
  EXPECT_EQ(site.get(friends + site.server.id_of(1) + "&key=k").status, 401);
}

}  // namespace
}  // namespace wormpath::mock
