#include "web/page_server.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <string_view>
#include <system_error>
#include <utility>

#include "loopback/listener.hpp"
#include "web/assets.hpp"
#include "web/http/connection.hpp"
#include "web/http/guard.hpp"
#include "web/people_routes.hpp"
#include "web/question_routes.hpp"
#include "web/views/downloads.hpp"
#include "web/views/status_json.hpp"
#include "web/wording.hpp"

namespace wormpath::web {
namespace {

/// This leaves room for the page while the most scripts that can wait for an answer do so.
constexpr std::size_t max_connections = 512;

std::unique_ptr<loopback::Listener> listen_on(int port) {
  try {
    return std::make_unique<loopback::Listener>(port);
  } catch (const std::system_error& error) {
    throw Error(ErrorKind::usage,
                fmt::format("cannot listen on port {} of 127.0.0.1: {}; choose another $(port), or "
                            "leave that out to get a free one",
                            port, error.code().message()));
  }
}

[[noreturn]] void refuse_unknown_route() {
  throw Refusal(Ground::not_found, "There is no such address, or it takes another method.");
}

Reply asset_at(const Request& request) {
  for (const Asset& asset : assets()) {
    const std::string path =
        asset.name == "index.html" ? "/" : "/assets/" + std::string(asset.name);
    if (request.method == "GET" && request.path == path)
      return {.content_type = content_type_for(asset.name), .body = std::string(asset.content)};
  }
  refuse_unknown_route();
}

}  // namespace

/// Checks each request, and passes it to its route.
class PageServer::Dispatcher {
 public:
  Dispatcher(Session& session, PageOptions options)
      : session_(session),
        options_(std::move(options)),
        listener_(listen_on(options_.port)),
        guard_(listener_->port()),
        source_(session.abilities()),
        keys_(source_.circumstances),
        queue_(session, options_.clock, options_.on_failure),
        people_(session, source_, keys_),
        questions_(session, source_, keys_, uploads_, queue_) {
    const Handler handler = [this](const Request& request) { return handle(request); };
    listener_->start(
        [handler](const loopback::Socket& socket) { serve_connection(socket, handler); },
        max_connections);
  }
  // The connections' threads use the other members, and so must end first.
  ~Dispatcher() { listener_->stop(); }
  Dispatcher(const Dispatcher&) = delete;
  Dispatcher& operator=(const Dispatcher&) = delete;

  std::string address() const {
    return fmt::format("http://127.0.0.1:{}/?token={}", listener_->port(), guard_.token());
  }

 private:
  Reply handle(const Request& request) {
    guard_.check_origin(request);
    if (!request.path.starts_with("/api/")) return asset_at(request);
    guard_.check_token(request);
    try {
      return route(request);
    } catch (const Refusal&) {
      throw;
    } catch (const std::exception& error) {
      options_.on_failure(error.what());
      throw Refusal(Ground::internal, server_failure);
    }
  }

  Reply route(const Request& request) {
    const std::string line = request.method + " " + request.path;
    if (line == "POST /api/path") return questions_.path_for_script(request);
    if (line == "POST /api/questions") return json_reply(questions_.ask(request));
    if (line == "POST /api/complete") return json_reply(people_.complete(request));
    if (line == "POST /api/person") return json_reply(people_.details(request));
    if (line == "POST /api/groups") return uploads_.add(request);
    if (line == "GET /api/status") {
      Json status = status_json(source_, options_.graph_name);
      status["allowance"] = allowance_json(session_.remaining());
      return json_reply(status);
    }
    return route_of_question(request);
  }

  Reply route_of_question(const Request& request) {
    constexpr std::string_view prefix = "/api/questions/";
    if (!request.path.starts_with(prefix)) refuse_unknown_route();
    const std::size_t id_end = std::min(request.path.find('/', prefix.size()), request.path.size());
    const std::string id = request.path.substr(prefix.size(), id_end - prefix.size());
    const std::string action = request.method + request.path.substr(id_end);
    if (action == "GET") return json_reply(questions_.poll(request, id));
    if (action == "POST/stop") return json_reply(questions_.stop(request, id));
    if (action == "POST/leave") return json_reply(questions_.leave(request, id));
    constexpr std::string_view file_prefix = "GET/download/";
    if (!action.starts_with(file_prefix)) refuse_unknown_route();
    return download(queue_.state(id), action.substr(file_prefix.size()), request.is_abandoned);
  }

  Session& session_;
  const PageOptions options_;
  const std::unique_ptr<loopback::Listener> listener_;
  const Guard guard_;
  const SourceAbilities source_;
  PersonKeys keys_;
  Uploads uploads_;
  QuestionQueue queue_;
  PeopleRoutes people_;
  QuestionRoutes questions_;
};

PageServer::PageServer(Session& session, PageOptions options)
    : dispatcher_(std::make_unique<Dispatcher>(session, std::move(options))) {}

PageServer::~PageServer() = default;

std::string PageServer::address() const {
  return dispatcher_->address();
}

}  // namespace wormpath::web
