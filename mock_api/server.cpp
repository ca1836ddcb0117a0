#include "mock_api/server.hpp"

#include "mock_api/service.hpp"
#include "mock_api/transport.hpp"

namespace wormpath::mock {

Server::Server(std::shared_ptr<const Graph> graph, Options options)
    : service_(std::make_unique<Service>(std::move(graph), std::move(options))),
      transport_(std::make_unique<Transport>(service_->options(), *service_)) {}

Server::~Server() = default;

std::string Server::url() const {
  return "http://127.0.0.1:" + std::to_string(port());
}
int Server::port() const {
  return transport_->port();
}
Stats Server::stats() const {
  return service_->stats();
}
std::vector<LogEntry> Server::log() const {
  return service_->log();
}
void Server::set_graph(std::shared_ptr<const Graph> graph) {
  service_->set_graph(std::move(graph));
}
void Server::expire_cursors() {
  service_->expire_cursors();
}
void Server::rename(Node node, const std::string& new_name) {
  service_->rename(node, new_name);
}
void Server::set_visibility(Node node, Visibility visibility) {
  service_->set_state(
      node, {.hidden = visibility == Visibility::hidden, .gone = visibility == Visibility::gone});
}
std::string Server::id_of(Node node) const {
  return service_->id_of(node);
}
std::string Server::name_of(Node node) const {
  return service_->name_of(node);
}

}  // namespace wormpath::mock
