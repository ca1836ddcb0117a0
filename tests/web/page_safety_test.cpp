// What the page's server refuses, and what it keeps from the browser.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <atomic>

#include "support/archives.hpp"
#include "web/assets.hpp"
#include "web/page_client.hpp"
#include "web/uploads.hpp"

namespace wormpath::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class PageSafety : public PageTest {
 protected:
  static constexpr const char* ends = R"({"source":"a","target":"c"})";

  void SetUp() override { serve(short_and_long_paths()); }

  static std::string chunked(const std::string& body) {
    std::string bytes;
    for (std::size_t at = 0; at < body.size(); at += 4096) {
      const std::string chunk = body.substr(at, 4096);
      bytes += fmt::format("{:x}\r\n{}\r\n", chunk.size(), chunk);
    }
    return "Transfer-Encoding: chunked\r\n\r\n" + bytes + "0\r\n\r\n";
  }
};

TEST_F(PageSafety, EveryRouteWithDataNeedsTheToken) {
  PageTab tab = start();
  const std::string question = PageTab::route(tab.ask(path("0", "1")));
  const std::size_t before = served();
  std::string near_miss = tab.token;
  near_miss.back() ^= 1;
  for (const std::string& line : Words{
           "GET /api/status", "POST /api/path", "POST /api/questions", "POST /api/complete",
           "POST /api/person", "POST /api/groups", "GET " + question, "POST " + question + "/stop",
           "POST " + question + "/leave", "GET " + question + "/download/answer.csv",
           "GET /api/status?token=" + tab.token, "GET /%61pi/status"}) {
    for (const std::string& header :
         Words{"", "Authorization: Bearer \r\n", "Authorization: Bearer " + near_miss + "\r\n",
               "Authorization: Bearer " + tab.token + "0\r\n",
               "Authorization: Bearer " + tab.token.substr(1) + "\r\n",
               "Authorization: Basic " + tab.token + "\r\n", "Cookie: token=" + tab.token + "\r\n"})
      EXPECT_EQ(tab.exchange(PageTab::request(line, tab.host() + header, ends)).status, 401)
          << line;
  }
  EXPECT_EQ(served(), before);
  EXPECT_THAT(tab.received, Not(HasSubstr(tab.token)));
  EXPECT_NE(start().token, tab.token);
}

TEST_F(PageSafety, RefusesAForeignHostOrOrigin) {
  PageTab tab = start();
  const std::string port = std::to_string(tab.port);
  const std::string token = "Authorization: Bearer " + tab.token + "\r\n";
  const std::string own_origin = "Origin: http://127.0.0.1:" + port + "\r\n";
  for (const std::string& headers :
       Words{"", "Host: evil.example:" + port + "\r\n", "Host: 127.0.0.1\r\n",
             "Host: 127.0.0.1:1\r\n", "Host: 127.0.0.1.evil.example:" + port + "\r\n",
             tab.host() + "Host: evil.example\r\n", tab.host() + tab.host(),
             tab.host() + "Origin: null\r\n", tab.host() + "Origin: http://evil.example\r\n",
             tab.host() + "Origin: http://127.0.0.1:1\r\n",
             tab.host() + "Origin: https://127.0.0.1:" + port + "\r\n",
             tab.host() + own_origin + "Origin: http://evil.example\r\n"}) {
    for (const char* line : {"POST /api/path", "OPTIONS /api/path", "GET /"})
      EXPECT_EQ(tab.exchange(PageTab::request(line, headers + token, ends)).status, 403) << headers;
  }
  EXPECT_EQ(served(), 0U);
  EXPECT_THAT(tab.received, Not(HasSubstr("Access-Control")));
  const std::string by_name =
      "Host: localhost:" + port + "\r\nOrigin: http://localhost:" + port + "\r\n";
  for (const std::string& headers : {tab.host() + own_origin, by_name})
    EXPECT_EQ(tab.exchange(PageTab::request("POST /api/path", headers + token, ends)).status, 200);
}

TEST_F(PageSafety, EveryReplyHasTheSecurityHeaders) {
  PageTab tab = start();
  for (const PageReply& reply :
       {tab.call("GET /"), tab.call("GET /api/status"), tab.call("GET /nothing"),
        tab.exchange("GET / HTTP/1.1\r\n\r\n"), tab.exchange("nonsense\r\n\r\n")}) {
    for (const char* text :
         {"Referrer-Policy: no-referrer", "X-Content-Type-Options: nosniff",
          "Cache-Control: no-store", "X-Frame-Options: DENY", "frame-ancestors 'none'",
          "default-src 'none'; script-src 'self'; style-src 'self';"})
      EXPECT_THAT(reply.head, HasSubstr(text));
    EXPECT_THAT(reply.head, Not(HasSubstr("unsafe")));
  }
}

TEST_F(PageSafety, SendsItsAssetsAndNoOtherFile) {
  PageTab tab = start();
  for (const web::Asset& asset : web::assets()) {
    const std::string name(asset.name);
    EXPECT_EQ(tab.call(name == "index.html" ? "GET /?source=a" : "GET /assets/" + name).body,
              read_file(WORMPATH_SOURCE_DIR "/src/web/assets/" + name));
  }
  const std::string file = dir.write("private.txt", "secret-a\nsecret-b\n");
  const std::string question = PageTab::route(tab.ask(path("a", "c")));
  const std::string as_download = question + "/download/../../../../.." + file;
  for (const std::string& route :
       {file, "/assets/" + file, "/assets/../../../../../.." + file, as_download})
    EXPECT_EQ(tab.call("GET " + route).status, 404) << route;

  // A file's name only labels an upload, and pasted text is always names.
  EXPECT_EQ(tab.call("POST /api/groups?name=" + file).status, 400);
  EXPECT_EQ(tab.call("POST /api/groups?name=" + file, "a\nb\nc\n").json()["groups"][0]["names"], 3);
  EXPECT_EQ(tab.call("POST /api/groups", file).json()["groups"][0]["names"], 1);
  EXPECT_EQ(tab.submit({{"kind", "separation"}, {"groups", {file}}})["code"], "group_gone");
  EXPECT_EQ(tab.submit(with(path("a", "c"), {{"avoid_file", file}}))["code"], "bad_request");
  EXPECT_THAT(tab.received, Not(HasSubstr("secret-a")));
  EXPECT_THAT(tab.received, Not(HasSubstr(dir.path())));
}

TEST_F(PageSafety, BadJsonGetsAClearRefusal) {
  PageTab tab = start();
  for (const auto& [body, complaint] : std::vector<std::pair<std::string, std::string>>{
           {"", "not valid JSON"},
           {R"({"source":"a")", "not valid JSON"},
           {"{\"source\":\"\xff\",\"target\":\"c\"}", "UTF-8"},
           {R"({"source":"\ud800","target":"c"})", "UTF-8"},
           {R"({"source":1e999})", "too large"},
           {std::string(30'000, '[') + std::string(30'000, ']'), "JSON object"},
           {R"({"source":"a"})", "target"},
           {R"({"source":7,"target":"c"})", "must be text"},
           {R"({"source":"a\u0000","target":"c"})", "NUL"},
           {R"({"source":"a","target":"c","cap":-1})", "whole number"},
           {R"({"source":"a","target":"c","traget":"d"})", "no member"}}) {
    const PageReply reply = tab.call("POST /api/path", body);
    EXPECT_EQ(reply.status, 400) << complaint;
    EXPECT_THAT(reply.json().at("error").get<std::string>(), HasSubstr(complaint));
  }
  EXPECT_EQ(served(), 0U);
}

TEST_F(PageSafety, LimitsBodiesHoweverTheyAreSent) {
  PageTab tab = start();
  const std::string head = "POST /api/path HTTP/1.1\r\n" + tab.credentials();
  const std::string gzip = tab.credentials() + "Content-Encoding: gzip\r\n";
  const auto statuses = [&](std::size_t bytes) {
    std::string body = ends;
    body.resize(bytes, ' ');
    return std::vector{
        tab.call("POST /api/path", body).status, tab.exchange(head + chunked(body)).status,
        tab.exchange(PageTab::request("POST /api/path", gzip, compressed(body, "gzip"))).status};
  };
  EXPECT_THAT(statuses(web::max_json_bytes), testing::Each(200));
  EXPECT_THAT(statuses(web::max_json_bytes + 1), testing::Each(413));
  EXPECT_EQ(tab.exchange(head + "Content-Length: 99999999999\r\n\r\n").status, 413);
  EXPECT_EQ(tab.exchange(head + "Content-Length: -1\r\n\r\n").status, 400);
  EXPECT_EQ(tab.exchange(head + "Content-Length: 5\r\n" + chunked(ends)).status, 400);
  const std::string endless_chunk_size(3 * web::max_json_bytes, '0');
  EXPECT_EQ(tab.exchange(head + "Transfer-Encoding: chunked\r\n\r\n" + endless_chunk_size).status,
            413);
  std::string many_headers = head;
  for (int i = 0; i < 5000; ++i) many_headers += "X-More: header\r\n";
  EXPECT_EQ(tab.exchange(many_headers).status, 400);
}

TEST_F(PageSafety, LimitsUploads) {
  PageTab tab = start();
  EXPECT_EQ(tab.call("POST /api/groups", std::string(web::max_upload_bytes + 1, 'a')).status, 413);
  std::string text = "a\n";
  while (text.size() <= web::max_unpacked_bytes) text += "# " + std::string(500'000, 'x') + "\n";
  const PageReply reply = tab.call("POST /api/groups?name=names.txt.zst", compressed(text, "zstd"));
  EXPECT_EQ(reply.status, 400);
  EXPECT_THAT(reply.body, HasSubstr("more than"));
}

TEST_F(PageSafety, TheBodyOfARefusedRequestIsNeverTakenForARequest) {
  PageTab tab = start();
  const std::string inner = PageTab::request("POST /api/path", tab.credentials(), ends);
  for (const char* line : {"POST /api/path", "GET /"}) {
    RawConnection connection(tab.port);
    connection.send(PageTab::request(line, tab.host(), inner));
    EXPECT_THAT(connection.receive().head, HasSubstr("Connection: close"));
    EXPECT_EQ(connection.receive().status, 0);
  }
  EXPECT_EQ(served(), 0U);
}

TEST_F(PageSafety, NoOtherSocketCanShareThePort) {
  const PageTab tab = start();
  const loopback::Socket other(::socket(AF_INET, SOCK_STREAM, 0));
  other.set(SOL_SOCKET, SO_REUSEADDR, 1);
  other.set(SOL_SOCKET, SO_REUSEPORT, 1);
  const sockaddr_in address{
      AF_INET, htons(static_cast<std::uint16_t>(tab.port)), {htonl(INADDR_LOOPBACK)}};
  EXPECT_NE(::bind(other.fd(), reinterpret_cast<const sockaddr*>(&address), sizeof address), 0);
}

TEST_F(PageSafety, ListensOnLoopbackOnly) {
  const PageTab tab = start();
  // The kernel lists each listening socket by its address, which ends in a zero remote address.
  const std::string sockets = read_file("/proc/net/tcp");
  EXPECT_THAT(sockets, HasSubstr(fmt::format("0100007F:{:04X} 00000000:0000 0A", tab.port)));
  EXPECT_THAT(sockets, Not(HasSubstr(fmt::format("00000000:{:04X} 00000000:0000 0A", tab.port))));
}

TEST_F(PageSafety, TheApiTokenAndTheServersFilesNeverReachTheBrowser) {
  const std::string secret = "api-token-0123456789";
  std::atomic<bool> is_refusing = false;
  serve(short_and_long_paths(),
        {.token = secret, .intercept = [&](const mock::Request& request) {
           if (!is_refusing) return std::optional<mock::Reply>();
           return std::optional(mock::Reply{401, {}, request.header("Authorization")});
         }});
  ApiOptions options = api_options();
  options.token = secret;
  PageTab tab = start(options);
  tab.call("GET /api/status");
  const Json found = tab.ask(path("a", "c"));
  for (const std::string file : found["downloads"]) tab.download(found, file);
  is_refusing = true;
  EXPECT_EQ(tab.ask(path("0", "9"))["phase"], "failed");
  EXPECT_EQ(tab.call("POST /api/path", R"({"source":"0","target":"9"})").status, 502);
  EXPECT_THAT(tab.received, Not(HasSubstr(secret)));
  EXPECT_THAT(tab.received, Not(HasSubstr(dir.path())));
  page.reset();
  session.reset();
}

class PagePrivacy : public PageTest {
 protected:
  void SetUp() override {
    network = graph_of("ann-shy shy-bo ann-cy cy-di di-bo");
    serve(network, {.dialect = "bluesky", .discreet = {"shy"}});
  }
  std::string shy_id() const { return server->id_of(*network->ids.find("shy")); }
  static Json download_all(PageTab& tab, const Json& state) {
    for (const std::string file : state.at("downloads")) tab.download(state, file);
    return state;
  }
  void expect_unnamed_in(const PageTab& tab) const {
    EXPECT_THAT(tab.received, Not(HasSubstr("shy")));
    EXPECT_THAT(tab.received, Not(HasSubstr(shy_id())));
  }

  GraphPtr network;
};

TEST_F(PagePrivacy, APersonWhoAsksIsUnnamedInAPathAndCanStillBeAvoided) {
  PageTab tab = start();
  const Json question = path("ann.example", "bo.example");
  const Json state = download_all(tab, tab.ask(question));
  EXPECT_EQ(labels(state), (Words{"ann.example", "unnamed 1", "bo.example"}));
  download_all(tab, tab.ask(with(question, {{"all", true}})));
  const Json key = state["result"]["path"][1]["key"];
  EXPECT_EQ(tab.post("/api/person", {{"key", key}})["person"]["unnamed"], true);
  for (const bool service : {false, true})
    EXPECT_EQ(tab.post("/api/complete", {{"text", "sh"}, {"service", service}})["people"].size(),
              0U);

  const Json without = with(question, {{"avoid", {key}}});
  const Json detour = download_all(tab, tab.ask(without));
  EXPECT_EQ(labels(detour), (Words{"ann.example", "cy.example", "di.example", "bo.example"}));
  EXPECT_EQ(detour["avoided"][0]["key"], key);
  expect_unnamed_in(tab);

  EXPECT_EQ(start().submit(without)["code"], "handle_gone");
}

TEST_F(PagePrivacy, TheirNameIsNotSentBackEvenIfItWasTyped) {
  PageTab tab = start();
  download_all(tab, tab.ask(with(path("shy.example", "di.example"), {{"cap", 0}})));
  download_all(tab, tab.ask(path("shy.example", "cy.example")));
  download_all(tab, tab.ask(with(path("ann.example", "bo.example"), {{"avoid", {"shy.example"}}})));
  const Json cut_off = download_all(tab, tab.ask(with(path("shy.example", "cy.example"),
                                                      {{"avoid", {"ann.example", "bo.example"}}})));
  EXPECT_EQ(cut_off["result"]["status"], "no_path");
  expect_unnamed_in(tab);
}

TEST_F(PagePrivacy, TheirTypedNameIsNotInAnError) {
  PageTab tab = start();
  const Json state = tab.ask(with(path("shy.example", "bo.example"), {{"avoid", {"shy.example"}}}));
  EXPECT_THAT(state["message"].get<std::string>(), HasSubstr("both asked about and avoided"));
  expect_unnamed_in(tab);
}

TEST_F(PagePrivacy, TheyAreUnnamedInTheLineForScripts) {
  PageTab tab = start();
  const Json line = tab.post("/api/path", {{"source", "ann.example"}, {"target", "bo.example"}});
  EXPECT_EQ(line["source"], "ann.example");
  EXPECT_EQ(line["length"], 2);
  EXPECT_EQ(line["names"], Json({"ann.example", "unnamed 1", "bo.example"}));
  EXPECT_EQ(line["path"], Json({line["source_id"], "unnamed 1", line["target_id"]}));
  EXPECT_EQ(line["discreet"], Json::array({"unnamed 1"}));
  EXPECT_EQ(tab.post("/api/path", {{"source", "shy.example"}, {"target", "bo.example"}})["source"],
            "unnamed 1");
  EXPECT_EQ(tab.post("/api/path", {{"source", "no.example"}, {"target", "shy.example"}})["source"],
            "no.example");
  expect_unnamed_in(tab);
}

TEST_F(PagePrivacy, TheLineForScriptsLooksUpAWishThatIsNotKnown) {
  const std::string id = server->id_of(*network->ids.find("ann"));
  EXPECT_EQ(start().post("/api/path", {{"source", id}, {"target", id}})["path"], Json::array({id}));
}

TEST_F(PagePrivacy, TheyAreUnnamedInStudies) {
  PageTab tab = start();
  const Json group = tab.call("POST /api/groups", "ann.example\nbo.example\nshy.example\n").json();
  for (const char* kind : {"separation", "brokers"}) {
    const Json state = download_all(tab, tab.ask({{"kind", kind}, {"groups", {group["id"]}}}));
    EXPECT_THAT(tab.download(state, "pairs.csv"), HasSubstr("unnamed"));
  }
  expect_unnamed_in(tab);
}

}  // namespace
}  // namespace wormpath::test
