// Presents a graph as the accounts of a service, with serial numbers, handles, states and lists.
// The dialects build their replies from it.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "graph/graph.hpp"
#include "mock_api/options.hpp"

namespace wormpath::mock {

/// An account is a node of the graph or, from `lowest_fan` up, a fan. A fan is a synthetic follower
/// from Options::celebrities that takes no memory.
using Account = std::uint64_t;
constexpr Account lowest_fan = Account{1} << 32;

/// How a dialect presents the graph.
struct Conventions {
  bool directed = true;
  /// It is put before a numeric graph id to make a handle: with "u", the node 7 is "u7".
  std::string_view prefix;
  std::string_view suffix;  ///< It ends every handle.
  bool ignore_case = false;
  bool titles = false;  ///< Handles start with a capital and have spaces for underscores.
};

/// The special cases that apply to an account. Options says how each dialect shows them.
struct State {
  /// Its own lists are withheld, but other accounts still list it.
  bool hidden = false;
  /// It has been deleted.
  bool gone = false;
  /// Requests for its lists fail with status 500.
  bool failing = false;
  /// Its lists are cut short, while its counts give their full lengths.
  bool short_list = false;
  /// It lives on another Mastodon server, so only part of each list is known.
  bool remote = false;
  /// It is an organization or a suspended account.
  bool bystander = false;
  /// It appears in no other account's list, but is included in their counts.
  bool unlisted = false;
  bool redirect = false;
  /// It asks not to be shown to the public.
  bool discreet = false;
};

/// Whether a list still names the accounts that no longer exist.
enum class GoneAccounts : std::uint8_t { omit, include };

/// The entries of one list. Nodes of the graph come first, and then `fans` consecutive fans.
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

/// The accounts of one mock server. Const members may be called from several threads at once.
class Network {
 public:
  /// `options` must outlive the Network. Throws Error if they name a node that the graph lacks.
  Network(std::shared_ptr<const Graph> graph, const Options& options, Conventions conventions);

  const Graph& graph() const { return *graph_; }
  void set_graph(std::shared_ptr<const Graph> graph);
  void rename(Node node, const std::string& name);
  void set_state(Node node, State state);
  void expire_cursors() { ++cursor_epoch_; }
  std::uint64_t cursor_epoch() const { return cursor_epoch_; }

  /// Throws Error if the graph has no such node.
  Account account(Node node) const;
  /// Returns the number from which dialects make the account's id. It is below 10^10, and is
  /// derived from the graph id, so it stays the same when the graph is replaced.
  std::uint64_t serial(Account account) const;
  std::string handle(Account account) const;
  /// Returns a name such as "Ann Doe" for the handle "ann.example".
  std::string display_name(Account account) const;
  State state(Account account) const { return account < lowest_fan ? states_[account] : State{}; }

  /// The three lookups return nothing for an account that is gone.
  std::optional<Account> by_serial(std::uint64_t serial) const;
  std::optional<Account> by_handle(std::string_view handle) const;
  std::optional<Account> by_former_handle(std::string_view handle) const;

  /// Returns the accounts whose handles or display names begin with the text, in any case. Those
  /// with the most followers come first. Hidden, unlisted and gone accounts are left out.
  std::vector<Account> search(std::string_view text, std::uint64_t limit) const;

  /// Returns every node of the graph, whatever its state, in the order of the serials.
  const std::vector<Node>& directory() const { return directory_; }
  /// Returns the part of directory() whose serials are `serial` or higher.
  std::span<const Node> directory_from(std::uint64_t serial) const;

  /// Returns the entries that the service would list. The caller checks whether the account is
  /// hidden.
  List list(Account account, Direction direction, GoneAccounts gone = GoneAccounts::omit) const;
  /// Returns whether the link exists, even if an account is hidden or gone.
  bool follows(Account from, Account to) const;
  /// Returns the count that the profile shows. It includes entries that list() leaves out because
  /// they are unlisted or the list is cut short.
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

  // These maps refer to nodes by graph id, so that they stay valid when the graph is replaced.
  std::map<std::string, std::string, std::less<>> renamed_;
  std::map<std::string, State> changed_states_;
  std::map<std::string, std::string> former_handles_;  // The keys are from lookup_key().

  std::vector<State> states_;
  bool any_gone_ = false;
  std::vector<Celebrity> celebrities_;
  std::vector<std::uint64_t> serials_;
  std::vector<Node> directory_;
  std::vector<std::string> handles_;
  std::unordered_map<std::uint64_t, Node> by_serial_;
  // The keys are from lookup_key(). Handles that differ only in case can share one.
  std::unordered_multimap<std::string, Node> by_handle_;
};

}  // namespace wormpath::mock
