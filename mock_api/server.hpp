// A follower API on loopback, for tests and demonstrations.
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

/// Serves a graph on 127.0.0.1 from background threads until destroyed. Thread-safe.
class Server {
 public:
  /// Accepts connections on return. Throws Error for a bad option or a port in use.
  explicit Server(std::shared_ptr<const Graph> graph, Options options = {});
  ~Server();
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;

  /// Such as "http://127.0.0.1:40123".
  std::string url() const;
  int port() const;

  /// A request is counted before its reply is sent.
  Stats stats() const;
  /// In order of arrival; empty unless Options::keep_log.
  std::vector<LogEntry> log() const;

  /// Ids, names and the nodes named in Options follow the graph's text ids, not its numbering.
  void set_graph(std::shared_ptr<const Graph> graph);
  /// Stops honouring the cursors given out so far (mock, bluesky and mediawiki).
  void expire_cursors();
  /// Gives a node a whole new handle. Throws Error if it is taken or the dialect has no handles.
  void rename(Node node, const std::string& new_name);
  /// Overrides Options::hidden and Options::gone for a node, and clears its other special states.
  void set_visibility(Node node, Visibility visibility);
  void set_visibility(Node node, bool hidden, bool gone);

  /// The dialect's stable id for a node of the current graph; for mediawiki, the title.
  std::string id_of(Node node) const;
  /// The node's handle; for mock and steam, its id.
  std::string name_of(Node node) const;

 private:
  std::unique_ptr<Service> service_;
  std::unique_ptr<Transport> transport_;  // Last, so that its threads end first.
};

}  // namespace wormpath::mock
