// A network that changes at random and remembers every version of itself, so that the model test
// can check an answer against all the versions that the answer may rest on.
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
  /// Describes how the mock's dialect behaves, and so which changes may be made.
  struct Rules {
    bool renames = true;                 ///< Accounts can be renamed.
    bool hiding = true;                  ///< Accounts can make their lists private.
    bool hidden_looks_gone = false;      ///< The API reports a private account as missing.
    bool former_names_redirect = false;  ///< An account can still be found by a former name.
  };

  History(std::size_t nodes, std::uint64_t seed, const Clock& clock, Rules rules);

  /// Returns the links of the current version.
  GraphPtr graph() const;
  /// Sets the server to which changes are applied. Call it once, with a server of `graph()`.
  void attach(mock::Server& server);
  /// Changes one link, one name, or whether one account is hidden or gone. This is thread-safe.
  void change();
  /// Returns a random name that some account has or once had.
  std::string any_name();
  /// Returns the name of an account that is deleted at present, or one that nobody ever had.
  std::string missing_name();
  /// Whether the network has changed at or after this time.
  bool has_changed_since(WallTime since) const {
    const std::lock_guard lock(mutex_);
    return versions_.size() > 1 && versions_[versions_.size() - 2].until >= since;
  }

  /// Checks that the answer fits the versions that were current at or after `since`. Each link of
  /// its path must have existed in one of them, and no path below its bound in all of them. This is
  /// thread-safe.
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
    WallTime until = WallTime::max();  ///< When the next version replaced this one.
  };
  using Versions = std::span<const Version>;

  void change_link(Version& version);
  void change_name(Version& version);
  void change_visibility(Version& version);
  Node any_node() { return static_cast<Node>(random_() % ids_.size()); }
  bool seems_gone(const Version& version, Node node) const;
  /// Returns the nodes that the name has stood for.
  std::set<Node> nodes_named(Versions versions, const std::string& name) const;
  bool was_missing(Versions versions, const std::string& name) const;
  /// Returns the graph of the links that exist in every one of the versions.
  GraphPtr lasting_graph(Versions versions, Edges edges) const;
  static bool was_edge(Versions versions, Node from, Node to, Edges edges);

  mutable std::mutex mutex_;
  std::mt19937_64 random_;
  const Clock& clock_;
  Rules rules_;
  mock::Server* server_ = nullptr;
  std::vector<std::string> ids_;
  std::vector<std::string> all_names_;
  std::vector<Version> versions_;
};

}  // namespace wormpath::test
