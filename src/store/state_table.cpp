#include "store/state_table.hpp"

#include <algorithm>

#include "store/node_bound.hpp"

namespace wormpath {

void StateTable::put(const StoredNodeState& state) {
  database_.run("INSERT OR REPLACE INTO node_states VALUES (?, ?, ?, ?, ?)", state.node, state.kind,
                state.target, state.date.order, state.date.unix_ms);
}

std::vector<StoredNodeState> StateTable::all() {
  std::vector<StoredNodeState> states;
  const auto highest = highest_node_in(database_);
  for (Rows row = database_.query("SELECT * FROM node_states"); row.next();) {
    if (row.as<std::uint64_t>(1) > static_cast<std::uint64_t>(StoredNodeState::Kind::unvetted) ||
        std::max(row.as<std::uint64_t>(0), row.as<std::uint64_t>(2)) >
            static_cast<std::uint64_t>(highest))
      database_.fail_damaged("a node has an unknown state");
    states.push_back({row.as<Node>(0),
                      row.as<StoredNodeState::Kind>(1),
                      row.maybe<Node>(2),
                      {row.integer(3), row.integer(4)}});
  }
  return states;
}

// A redirect is an alias of its target, but the target is not an alias of the redirect: forgetting
// a redirect must not erase the page that it leads to.
std::vector<Node> StateTable::with_aliases(Node node) {
  std::vector<Node> nodes;
  for (Rows row = database_.query(
           "WITH RECURSIVE same (one) AS (SELECT ? "
           "UNION SELECT node FROM node_states, same WHERE target = one "
           "UNION SELECT target FROM node_states, same WHERE node = one AND state IN (1, 2)) "
           "SELECT one FROM same",
           node);
       row.next();) {
    nodes.push_back(row.as<Node>(0));
  }
  return nodes;
}

void StateTable::erase(Node node) {
  database_.run("DELETE FROM node_states WHERE node = ?1 OR target = ?1", node);
}

}  // namespace wormpath
