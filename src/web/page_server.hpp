// The server of `wormpath serve`. It is a front end like the command line: it turns requests from
// the browser into calls of one Session, and their results into JSON. It prints nothing.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>

#include "wormpath/session.hpp"

namespace wormpath::web {

struct PageOptions {
  int port = 0;  ///< Zero picks a free port.
  /// The name of the graph's file without its folder, or "" if the source is an API.
  std::string graph_name{};
  /// Receives the details of failures, which the browser is not told. It is called on any thread.
  std::function<void(const std::string&)> on_failure = [](const std::string&) {};
  /// Measures how long a question has run, and how long ago a tab polled it.
  std::function<std::chrono::steady_clock::time_point()> clock = std::chrono::steady_clock::now;
};

class PageServer {
 public:
  /// Binds the port on 127.0.0.1, opens the session's source, and begins to serve. The session must
  /// outlive the server, and should have `spell_for_page` and SourceLifetime::one_run in its
  /// options. Throws Error if the port is taken, in which case the source is not opened.
  PageServer(Session& session, PageOptions options);
  /// Hangs up on every client, and interrupts the running question.
  ~PageServer();
  PageServer(const PageServer&) = delete;
  PageServer& operator=(const PageServer&) = delete;

  /// Returns the address of the page, with the token that its routes need.
  std::string address() const;

 private:
  class Dispatcher;
  std::unique_ptr<Dispatcher> dispatcher_;
};

}  // namespace wormpath::web
