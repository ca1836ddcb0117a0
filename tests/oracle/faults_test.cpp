// Tests of servers that fail or misbehave, and that the token never leaks.
#include <zlib.h>

#include "support/api.hpp"

namespace wormpath::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;
using testing::Not;
using Faults = ApiTest;

TEST_F(Faults, InAFifthOfRepliesChangeNoLength) {
  const GraphPtr graph = social_graph(1500);
  const auto pairs = random_pairs(*graph, 80, 1);
  const auto lengths = [&](Method method, double fault_rate) {
    serve(graph, {.page_cap = 25, .gzip = true, .fault_rate = fault_rate, .stall = 5ms});
    options.store = dir.path(std::to_string(static_cast<int>(method)) + std::to_string(fault_rate));
    options.concurrency = 3;
    std::vector<std::pair<Status, std::size_t>> all;
    for (const Answer& answer : route_all(pairs, {method}, {method == Method::e ? 60U : 0U, "0"}))
      all.emplace_back(answer.status, answer.length());
    EXPECT_EQ(oracle->spend().requests, served());
    EXPECT_EQ(server->stats().faults > 20, fault_rate > 0);
    return all;
  };
  for (const Method method : {Method::e, Method::exact})
    EXPECT_EQ(lengths(method, 0.2), lengths(method, 0));
}

TEST_F(Faults, AStallEndsAtTheTimeout) {
  std::atomic<int> calls = 0;
  serve_script(custom_api("[http]\ntimeout = '200ms'"), [&](const mock::Request&) {
    return mock::Reply{.body = R"({"items":["b"]})",
                       .delivery = ++calls == 1 ? mock::Delivery::stall : mock::Delivery::whole};
  });
  std::string log;
  options.on_request = [&](const std::string& line) { log += line; };
  EXPECT_EQ(fetch("a").state, ListState::complete);
  EXPECT_THAT(log, HasSubstr("timed out"));
}

TEST_F(Faults, NodesThatAlwaysFailCostOnlyTheirOwnRowsAndAreNotCached) {
  serve(graph_of("a-b x1-y1 x2-y2 x3-y3 x4-y4 c-d"),
        {.failing = {"x1", "y1", "x2", "y2", "x3", "y3"}});
  const auto answers = route_all({{"a", "b"}, {"x1", "y1"}, {"x2", "y2"}, {"x3", "y3"}, {"c", "d"}},
                                 {Method::exact});
  ASSERT_EQ(answers.size(), 5);
  EXPECT_EQ(answers[1].obstacle, ListState::failed);
  EXPECT_TRUE(answers[4].exact());
  EXPECT_EQ(batch_stop, Stop::none);
  EXPECT_EQ(from_store("SELECT count(*) FROM lists"), 2);
}

TEST_F(Faults, AServerThatFailsEverythingEndsTheRun) {
  const GraphPtr graph = social_graph(500);
  serve(graph, {.fault_rate = 1, .faults = {mock::Fault::server_error}});
  route_all(random_pairs(*graph, 100, 1), {Method::exact});
  EXPECT_EQ(batch_stop, Stop::unavailable);
  EXPECT_LE(served(), 35);
  EXPECT_EQ(from_store("SELECT count(*) FROM lists"), 0);
}

TEST_F(Faults, AWrongPathMarksNobodyAsGone) {
  const GraphPtr graph = social_graph(500);
  serve(graph);
  options.base_url += "/wrong";
  route_all(random_pairs(*graph, 100, 1), {Method::exact});
  EXPECT_EQ(batch_stop, Stop::unavailable);
  EXPECT_EQ(served(), 25);
  options.base_url = server->url();
  EXPECT_EQ(route({"0", "1"}).status, Status::found);
}

TEST_F(Faults, AWrongPathMarksNobodyAsGoneInAStoreThatHoldsLists) {
  serve(social_graph(500));
  route_all({}, {Method::e}, {20, "0"});
  options.base_url += "/wrong";
  options.moved = true;
  options.max_age = 0ms;
  clock.sleep(1s);
  route_all({}, {Method::exact}, {40, "0"});
  EXPECT_EQ(batch_stop, Stop::unavailable);
  EXPECT_THAT(oracle->status().lists.by_state, testing::ElementsAre(20, 0, 0, 0, 0));
}

TEST_F(Faults, ACompressedReplyIsLimitedAfterDecompression) {
  const std::string spaces(std::size_t{20} << 20, ' ');
  std::string packed(compressBound(spaces.size()), '\0');
  uLongf size = packed.size();
  compress(reinterpret_cast<Bytef*>(packed.data()), &size,
           reinterpret_cast<const Bytef*>(spaces.data()), spaces.size());
  packed.resize(size);
  serve_script(custom_api(), [&](const mock::Request&) {
    return mock::Reply{200, {{"Content-Encoding", "deflate"}}, packed};
  });
  EXPECT_EQ(fetch("a").state, ListState::failed);
  EXPECT_EQ(served(), 1);
  EXPECT_THAT(notices.at(0), HasSubstr("limit of 16 MiB"));
}

class Secrets : public ApiTest {
 protected:
  void serve_with_token(const std::string& toml,
                        std::function<mock::Reply(const mock::Request&)> script) {
    serve_script(toml, std::move(script));
    options.token = "s3cr3t/t0ken";
    options.on_request = [this](const std::string& line) { notices.push_back(line); };
  }
  std::string messages_and_store() {
    const std::string said = testing::PrintToString(notices) + oracle->failure();
    return said + store_bytes();
  }
};

TEST_F(Secrets, AreSentInEachStyle) {
  const std::vector<std::array<std::string, 3>> styles{
      {"style = 'bearer'", "Authorization", "Bearer s3cr3t/t0ken"},
      {"style = 'basic'", "Authorization", "Basic czNjcjN0L3Qwa2VuOg=="},
      {"style = 'header'\nname = 'X-Key'\nprefix = 'k '", "X-Key", "k s3cr3t/t0ken"}};
  for (const auto& [setting, header, value] : styles) {
    serve_with_token(custom_api("[auth]\n" + setting),
                     [](const mock::Request&) { return mock::Reply{404}; });
    reopen();
    fetch("a");
    EXPECT_EQ(server->log().at(0).header(header), value);
    EXPECT_THAT(server->log().at(0).header("User-Agent"),
                testing::MatchesRegex("wormpath/.* .tests@example.org."));
  }
}

TEST_F(Secrets, ThatAServerEchoesStayOutOfMessagesAndTheStore) {
  serve_with_token(
      custom_api("[auth]\nstyle = 'query'\nname = 'key'\n[paging]\nstyle = 'link'"),
      [](const mock::Request& request) {
        if (request.has_param("p"))
          return mock::Reply{401, {}, "bad key " + request.param("key") + " in " + request.target};
        return mock::Reply{
            200,
            {{"Link", "<" + request.target + "&p=" + request.param("key") + ">; rel=next"}},
            R"({"items":["b"]})"};
      });
  EXPECT_EQ(fetch("a").stop, Stop::refused);
  EXPECT_EQ(server->log().at(1).param("key"), "s3cr3t/t0ken");
  EXPECT_EQ(server->log().at(1).param("p"), "s3cr3t/t0ken");
  EXPECT_THAT(messages_and_store(), testing::AllOf(HasSubstr("[token]"), Not(HasSubstr("s3cr3t"))));
}

TEST_F(Secrets, NeverFollowARedirectOrALinkToAnotherOrigin) {
  const mock::Server other(graph_of("a-b"));
  serve_with_token(custom_api("[auth]\nstyle = 'bearer'\n[paging]\nstyle = 'link'"),
                   [&](const mock::Request& request) {
                     if (request.path == "/n/redirect")
                       return mock::Reply{302, {{"Location", other.url() + "/n/a"}}};
                     if (request.path == "/n/file")
                       return mock::Reply{302, {{"Location", "file://" + dir.path("custom.toml")}}};
                     if (request.path == "/n/moved")
                       return mock::Reply{301, {{"Location", "/n/here"}}};
                     if (request.path == "/n/here")
                       return mock::Reply{.body = R"({"items":["b"]})"};
                     return mock::Reply{200,
                                        {{"Link", "<" + other.url() + "/n/a>; rel=next"}},
                                        R"({"items":["b"]})"};
                   });
  EXPECT_EQ(fetch("moved").state, ListState::complete);
  for (const char* node : {"redirect", "file", "link"})
    EXPECT_EQ(fetch(node).state, ListState::failed) << node;
  EXPECT_EQ(other.stats().requests, 0);
  EXPECT_EQ(oracle->spend().requests, served());
}

TEST_F(Secrets, AProxyCarriesTheRequests) {
  serve_script("", [](const mock::Request&) { return mock::Reply{.body = R"({"items":["b"]})"}; });
  const mock::Server origin(graph_of("a-b"));
  options.api = dir.write("proxied.toml", custom_api("[http]\nproxy = '" + server->url() + "'"));
  options.base_url = origin.url();
  EXPECT_EQ(fetch("a").state, ListState::complete);
  EXPECT_EQ(served(), 1);
  EXPECT_EQ(origin.stats().requests, 0);
}

}  // namespace
}  // namespace wormpath::test
