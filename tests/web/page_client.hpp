// Talks to the page's server over loopback, for the tests of `wormpath serve`.
#pragma once

#include <arpa/inet.h>
#include <gmock/gmock.h>
#include <sys/socket.h>

#include <array>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <nlohmann/json.hpp>
#include <optional>
#include <stdexcept>
#include <string>
#include <thread>

#include "loopback/listener.hpp"
#include "support/program.hpp"
#include "web/page_server.hpp"
#include "web/wording.hpp"

namespace wormpath::test {

/// Repeats `condition` until it holds. Throws if it never does, so that a hang fails the test.
inline void wait_until(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) throw std::runtime_error("waited in vain");
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

struct PageReply {
  int status = 0;
  std::string head;
  std::string body;

  nlohmann::json json() const { return nlohmann::json::parse(body); }
};

/// A connection that sends exactly the bytes that it is given.
class RawConnection {
 public:
  explicit RawConnection(int port) : socket_(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    const sockaddr_in address{
        AF_INET, htons(static_cast<std::uint16_t>(port)), {htonl(INADDR_LOOPBACK)}};
    if (::connect(socket_.fd(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
      throw std::runtime_error("cannot connect");
  }

  void send(const std::string& bytes) const { socket_.send_all(bytes); }

  /// Returns the next reply, whose status is zero if the server has hung up instead.
  PageReply receive() {
    while (input_.find("\r\n\r\n") == input_.npos) {
      if (!read_more()) return {};
    }
    const std::string head = input_.substr(0, input_.find("\r\n\r\n") + 4);
    const std::string field = "Content-Length: ";
    const std::size_t length = std::stoul(head.substr(head.find(field) + field.size()));
    while (input_.size() < head.size() + length && read_more()) continue;
    PageReply reply{std::stoi(head.substr(head.find(' '))), head,
                    input_.substr(head.size(), length)};
    input_.erase(0, head.size() + length);
    return reply;
  }

 private:
  bool read_more() {
    std::array<char, 4096> block{};
    const ssize_t count = ::recv(socket_.fd(), block.data(), block.size(), 0);
    if (count > 0) input_.append(block.data(), static_cast<std::size_t>(count));
    return count > 0;
  }

  loopback::Socket socket_;
  std::string input_;
};

/// One tab of a browser. It remembers all that it has received.
struct PageTab {
  using Json = nlohmann::json;

  explicit PageTab(const std::string& address, std::string tab_name = "first")
      : port(std::stoi(address.substr(address.rfind(':') + 1))),
        token(address.substr(address.find('=') + 1, 32)),
        name(std::move(tab_name)) {}

  std::string host() const { return "Host: 127.0.0.1:" + std::to_string(port) + "\r\n"; }
  std::string credentials() const { return host() + "Authorization: Bearer " + token + "\r\n"; }
  /// Returns the bytes of a request. `line` is a method and a path.
  static std::string request(const std::string& line, const std::string& headers,
                             const std::string& body = "") {
    return line + " HTTP/1.1\r\n" + headers + "Content-Length: " + std::to_string(body.size()) +
           "\r\n\r\n" + body;
  }

  PageReply exchange(const std::string& bytes) {
    RawConnection connection(port);
    connection.send(bytes);
    PageReply reply = connection.receive();
    received += reply.head + reply.body;
    return reply;
  }
  PageReply call(const std::string& line, const std::string& body = "") {
    return exchange(request(line, credentials() + "X-Tab: " + name + "\r\n", body));
  }
  Json post(const std::string& path, const Json& body) {
    return call("POST " + path, body.dump()).json();
  }

  Json submit(const Json& question) { return post("/api/questions", question); }
  Json poll(const Json& state) { return call("GET " + route(state)).json(); }
  Json poll_until(Json state, const std::function<bool(const Json&)>& condition) {
    wait_until([&] { return condition(state) || condition(state = poll(state)); });
    return state;
  }
  Json settle(const Json& state) {
    return poll_until(state, [](const Json& each) {
      return each.at("phase") != "queued" && each.at("phase") != "running";
    });
  }
  Json ask(const Json& question) { return settle(submit(question)); }
  Json stop(const Json& state) { return settle(post(route(state) + "/stop", Json::object())); }
  std::string download(const Json& state, const std::string& file) {
    const PageReply reply = call("GET " + route(state) + "/download/" + file);
    EXPECT_EQ(reply.status, 200) << reply.body;
    return reply.body;
  }
  /// Presses the button of a step, and returns the settled state.
  Json follow(Json question, const Json& step) {
    if (step.at("action") == "ask") {
      question.merge_patch(step.at("change"));
    } else {
      question.update({{"start", "continue"}, {"cap", step.at("cap")}});
    }
    return ask(question);
  }
  static std::string route(const Json& state) {
    return "/api/questions/" + state.at("id").get<std::string>();
  }

  int port;
  std::string token;
  std::string name;
  std::string received;
};

inline nlohmann::json with(nlohmann::json question, const nlohmann::json& more) {
  question.update(more);
  return question;
}

/// Runs the page's server in this process, over a mock and with a clock that the test advances.
class PageTest : public ProgramTest {
 protected:
  using Json = nlohmann::json;

  ApiOptions api_options() const {
    return {.api = dialect, .base_url = server->url(), .store = dir.path("store.sqlite")};
  }
  /// Starts the server, or restarts it on the same store, and returns a tab of its page.
  PageTab start(decltype(SessionOptions::source) source, const std::string& graph_name = "") {
    page.reset();
    session.emplace(SessionOptions{.source = std::move(source),
                                   .spell = web::spell_for_page,
                                   .lifetime = SourceLifetime::one_run});
    const auto clock = [this] { return std::chrono::steady_clock::now() + clock_offset.load(); };
    page.emplace(*session, web::PageOptions{.graph_name = graph_name, .clock = clock});
    return PageTab(page->address());
  }
  PageTab start() { return start(api_options()); }
  /// Starts the server with a quota of `requests` an hour, which no test can wait out.
  PageTab start_with_quota(int requests) {
    ApiOptions options = api_options();
    options.rates = {std::to_string(requests) + "/1h"};
    return start(options);
  }

  static Json path(const std::string& source, const std::string& target) {
    return {{"kind", "path"}, {"source", source}, {"target", target}};
  }
  static bool waits_for_quota(const Json& state) {
    return state.at("phase") == "running" && state.at("progress").at("wait_seconds") > 60;
  }
  /// Returns the labels of the people on an answer's path.
  static Words labels(const Json& state) {
    Words words;
    for (const Json& person : state.at("result").at("path")) words.push_back(person.at("label"));
    return words;
  }
  std::size_t served() const { return server->stats().requests; }

  std::atomic<std::chrono::seconds> clock_offset{std::chrono::seconds(0)};
  std::optional<Session> session;
  std::optional<web::PageServer> page;
};

/// Returns a network in which "a" to "c" is two hops, and the line from "0" to "30" is separate.
inline GraphPtr short_and_long_paths() {
  Links links{{"a", "b"}, {"b", "c"}};
  for (int i = 0; i < 30; ++i) links.emplace_back(std::to_string(i), std::to_string(i + 1));
  return graph_of(links);
}

}  // namespace wormpath::test
