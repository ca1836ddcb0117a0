// A network that changes at random, and remembers every version of itself.
#pragma once

#include <mutex>
#include <random>
#include <set>

#include "mock_api/server.hpp"
#include "support/fake_clock.hpp"
#include "support/graphs.hpp"

namespace wormpath::test {

class History {
 public:
  /// What the service's dialect can show.
  struct Rules {
    bool renames = true;
    bool hiding = true;
    bool hidden_looks_gone = false;
    bool former_names_lead_on = false;
  };

  History(std::size_t nodes, std::uint64_t seed, const Clock& clock, Rules rules);

  GraphPtr graph() const;
  /// Call once, when the server has started on `graph()`.
  void attach(mock::Server& server);
  /// Makes one change: to a link, a name, or whether an account is hidden or gone. Thread-safe.
  void change();
  /// A name that somebody has, or has had.
  std::string any_name();

  /// Whether the answer is true of some mix of the versions that were live at or after `since`:
  /// each link of its path was there at some time, and no shorter path was there throughout.
  testing::AssertionResult allows(const Inquiry& pair, const Answer& answer,
                                  const std::vector<std::string>& ids, Edges edges,
                                  WallTime since) const;

 private:
  using Link = std::pair<Node, Node>;
  struct Version {
    std::set<Link> links;
    std::vector<std::string> names;
    std::set<Node> hidden;
    std::set<Node> gone;
    WallTime until = WallTime::max();
  };
  using Versions = std::span<const Version>;

  void change_link(Version& version);
  void change_name(Version& version);
  void change_visibility(Version& version);
  Node any_node() { return static_cast<Node>(random_() % ids_.size()); }
  bool seems_gone(const Version& version, Node node) const;
  std::set<Node> bearers(Versions versions, const std::string& name) const;
  bool was_missing(Versions versions, const std::string& name) const;
  GraphPtr lasting_graph(Versions versions, Edges edges) const;
  static bool was_edge(Versions versions, Node from, Node to, Edges edges);

  std::mutex mutex_;
  std::mt19937_64 random_;
  const Clock& clock_;
  Rules rules_;
  mock::Server* server_ = nullptr;
  std::vector<std::string> ids_;
  std::vector<std::string> all_names_;
  std::vector<Version> versions_;
};

}  // namespace wormpath::test
