// The mock API as a class. The wormpath-mock program and the tests use it.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "graph/graph.hpp"
#include "mock_api/message.hpp"
#include "mock_api/options.hpp"
#include "mock_api/stats.hpp"

namespace wormpath::mock {

class Service;
class Transport;

enum class Visibility : std::uint8_t { visible, hidden, gone };

/// Serves a graph on 127.0.0.1 from background threads until it is destroyed. It is thread-safe.
class Server {
 public:
  /// The server accepts connections as soon as this returns. Throws Error for a bad option or a
  /// port in use.
  explicit Server(std::shared_ptr<const Graph> graph, Options options = {});
  ~Server();
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;

  /// Returns an address such as "http://127.0.0.1:40123".
  std::string url() const;
  int port() const;

  /// A request is counted before its reply is sent.
  Stats stats() const;
  /// Returns the requests in order of arrival. It is empty unless Options::keep_log is set.
  std::vector<LogEntry> log() const;

  /// Replaces the graph. A node with the same text id keeps its id, name and state, even if its
  /// number changes.
  void set_graph(std::shared_ptr<const Graph> graph);
  /// Stops honouring the cursors given out so far (mock, bluesky and mediawiki).
  void expire_cursors();
  /// Gives a node a whole new handle. Throws Error if that handle is taken or the dialect has no
  /// handles.
  void rename(Node node, const std::string& new_name);
  /// Overrides Options::hidden and Options::gone for a node, and clears its other special states.
  void set_visibility(Node node, Visibility visibility);

  /// Returns the dialect's stable id for a node of the current graph. For mediawiki it is the
  /// title.
  std::string id_of(Node node) const;
  /// Returns the node's handle. For mock and steam it is the id.
  std::string name_of(Node node) const;

 private:
  std::unique_ptr<Service> service_;
  std::unique_ptr<Transport> transport_;  // It is last, so that its threads end first.
};

}  // namespace wormpath::mock
