// The graph as a service sees it: accounts with numbers, handles, states and lists.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "graph/graph.hpp"
#include "mock_api/options.hpp"

namespace wormpath::mock {

/// A node of the graph, or, from lowest_fan up, a celebrity's synthetic follower.
using Account = std::uint64_t;
constexpr Account lowest_fan = Account{1} << 32;

/// How a dialect presents the graph.
struct Conventions {
  bool directed = true;
  std::string_view prefix;  ///< Of the handle, where the graph id is a number.
  std::string_view suffix;
  bool ignore_case = false;
  bool titles = false;  ///< Handles start with a capital and have spaces for underscores.
};

struct State {
  bool hidden = false;
  bool gone = false;
  bool failing = false;
  bool short_list = false;
  bool remote = false;
  bool bystander = false;
  bool unlisted = false;
  bool redirect = false;
  bool discreet = false;
};

/// Whether a list still names the accounts that no longer exist.
enum class GoneAccounts : std::uint8_t { omit, include };

/// A list's entries: real accounts, then a run of synthetic ones.
struct List {
  std::vector<Node> nodes;
  Account first_fan = lowest_fan;
  std::uint64_t fans = 0;

  std::uint64_t size() const { return nodes.size() + fans; }
  Account operator[](std::uint64_t i) const {
    return i < nodes.size() ? nodes[i] : first_fan + (i - nodes.size());
  }
};

/// Capitalises the first letter and turns underscores into spaces.
std::string as_title(std::string text);

/// Const members may be called from several threads at once.
class Network {
 public:
  /// Throws Error if `options`, which must outlive it, name a node that the graph lacks.
  Network(std::shared_ptr<const Graph> graph, const Options& options, Conventions conventions);

  const Graph& graph() const { return *graph_; }
  void set_graph(std::shared_ptr<const Graph> graph);
  void rename(Node node, const std::string& name);
  void set_state(Node node, State state);
  void expire_cursors() { ++cursor_epoch_; }
  std::uint64_t cursor_epoch() const { return cursor_epoch_; }

  /// Throws Error if the graph has no such node.
  Account account(Node node) const;
  /// Below ten thousand million, and derived from the graph id, so it outlasts a change of graph.
  std::uint64_t serial(Account account) const;
  std::string handle(Account account) const;
  State state(Account account) const { return account < lowest_fan ? states_[account] : State{}; }

  /// None of these finds a gone account.
  std::optional<Account> by_serial(std::uint64_t serial) const;
  std::optional<Account> by_handle(std::string_view handle) const;
  std::optional<Account> by_former_handle(std::string_view handle) const;

  /// What the service lists, whether or not the account is hidden.
  List list(Account account, Direction direction, GoneAccounts gone = GoneAccounts::omit) const;
  /// Whatever the states of the two.
  bool follows(Account from, Account to) const;
  /// What the profile says: the length of the list before it is cut short.
  std::uint64_t count(Account account, Direction direction) const;

 private:
  struct Celebrity {
    Node node;
    Account first_fan;
    std::uint64_t fans;
  };

  void apply_states();
  void assign_serials();
  void assign_handles();
  std::string default_handle(std::string_view graph_id) const;
  std::string lookup_key(std::string_view handle) const;
  const Celebrity* celebrity_followed_by(Account fan) const;
  std::optional<Account> if_present(Account account) const;
  List whole_list(Account account, Direction direction, GoneAccounts gone) const;

  std::shared_ptr<const Graph> graph_;
  const Options& options_;
  Conventions conventions_;
  std::uint64_t cursor_epoch_ = 0;

  // By graph id, so that they outlast a change of graph.
  std::map<std::string, std::string, std::less<>> renamed_;
  std::map<std::string, State> changed_states_;
  std::map<std::string, std::string> former_handles_;  // Folded handle to graph id.

  std::vector<State> states_;
  bool any_gone_ = false;
  std::vector<Celebrity> celebrities_;
  std::vector<std::uint64_t> serials_;
  std::vector<std::string> handles_;
  std::unordered_map<std::uint64_t, Node> by_serial_;
  std::unordered_multimap<std::string, Node> by_handle_;  // Folded; ids may differ only in case.
};

}  // namespace wormpath::mock
