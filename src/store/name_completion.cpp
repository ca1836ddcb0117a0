#include "store/name_completion.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <set>
#include <tuple>
#include <utility>

#include "store/state_table.hpp"
#include "store/stored_list.hpp"
#include "text/characters.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

/// The most entries of an index, and the most rows of the table, that one query scans.
constexpr std::size_t most_names_scanned = 20'000;
/// The most nodes that one query puts forward to be ranked.
constexpr std::size_t most_candidates = 500;

/// Returns a text that sorts after every text with this prefix. No UTF-8 has the byte 0xff.
std::string end_of_prefix(const std::string& prefix) {
  return prefix + '\xff';
}

void add_first_column(Rows rows, std::set<Node>& nodes) {
  while (rows.next()) nodes.insert(rows.as<Node>(0));
}

// A store numbers nodes as it meets them, so the well-connected ones have low numbers. Those are
// preferred if there are too many matches. The first match in the index is the exact one, if any.
void add_indexed_matches(Rows rows, std::set<Node>& nodes) {
  std::vector<Node> matches;
  while (rows.next()) matches.push_back(rows.as<Node>(0));
  if (matches.size() > most_candidates) {
    std::nth_element(matches.begin() + 1, matches.begin() + most_candidates, matches.end());
    matches.resize(most_candidates);
  }
  nodes.insert(matches.begin(), matches.end());
}

std::set<Node> candidates_for(Database& database, const NamePrefix& prefix) {
  std::set<Node> nodes;
  const std::string& text = prefix.text;
  const bool by_name = prefix.column == NamePrefix::Column::name;
  if (by_name) {
    add_indexed_matches(database.query("SELECT node FROM nodes WHERE name >= ? COLLATE NOCASE AND "
                                       "name < ? COLLATE NOCASE LIMIT ?",
                                       text, end_of_prefix(text), most_names_scanned),
                        nodes);
  } else {
    // The index of ids tells upper case from lower, so the usual spellings are tried one by one.
    std::string capitalized = text;
    if (text[0] >= 'a' && text[0] <= 'z') capitalized[0] = static_cast<char>(text[0] - 'a' + 'A');
    for (const std::string& spelling : std::set{text, capitalized, ascii_lowercase(text)}) {
      add_indexed_matches(database.query("SELECT node FROM nodes WHERE id >= ? AND id < ? LIMIT ?",
                                         spelling, end_of_prefix(spelling), most_names_scanned),
                          nodes);
    }
  }
  // The earliest nodes are also matched by the words of their display names, which have no index.
  const std::string pattern =
      replace_all(replace_all(replace_all(text, "!", "!!"), "%", "!%"), "_", "!_") + "%";
  add_first_column(
      database.query("SELECT node FROM nodes WHERE node <= ?1 AND (iif(?2, name, id) LIKE ?3 "
                     "ESCAPE '!' OR ' ' || display_name LIKE ?4 ESCAPE '!') LIMIT ?5",
                     most_names_scanned, by_name, pattern, "% " + pattern, most_candidates),
      nodes);
  return nodes;
}

std::set<Node> looked_up_before(Database& database, const std::string& text) {
  std::set<Node> nodes;
  for (const std::string& spelling : std::set{text, ascii_lowercase(text)}) {
    add_first_column(
        database.query("SELECT node FROM (SELECT node, obstacle FROM lookups WHERE typed >= ? AND "
                       "typed < ? LIMIT ?) WHERE node IS NOT NULL AND obstacle IS NULL",
                       spelling, end_of_prefix(spelling), most_candidates),
        nodes);
  }
  return nodes;
}

}  // namespace

bool may_offer(Store& store, Node node, const NodeRecord& record, NamePrefix::Audience audience) {
  const bool consents = (record.flags & NodeRecord::is_not_discreet) != 0;
  if (record.id.empty() || (audience == NamePrefix::Audience::consenting && !consents))
    return false;
  return store.database().number(
             "SELECT EXISTS (SELECT 1 FROM lists WHERE node = ?1 AND +state = ?2) OR "
             "EXISTS (SELECT 1 FROM node_states WHERE node = ?1 AND state = ?3)",
             node, StoredState::gone, StoredNodeState::Kind::merged) == 0;
}

std::vector<Node> complete_stored_name(Store& store, NodeTable& nodes, const NamePrefix& prefix,
                                       std::size_t limit) {
  if (prefix.text.empty()) return {};
  const Snapshot snapshot(store.database());
  const std::set<Node> asked_for = looked_up_before(store.database(), prefix.text);
  std::set<Node> candidates = candidates_for(store.database(), prefix);
  candidates.insert(asked_for.begin(), asked_for.end());

  struct Match {
    std::tuple<bool, bool, std::uint64_t> likelihood;
    Node node;
    NodeRecord record;
  };
  std::vector<Match> matches;
  const std::string wanted = ascii_lowercase(prefix.text);
  for (const Node node : candidates) {
    NodeRecord record = nodes.get(node);
    const std::string& name = prefix.column == NamePrefix::Column::name ? record.name : record.id;
    const std::tuple likelihood(ascii_lowercase(name) == wanted, asked_for.contains(node),
                                record.counts[1].value_or(record.counts[0].value_or(0)));
    if (!name.empty()) matches.push_back({likelihood, node, std::move(record)});
  }
  std::ranges::stable_sort(matches, std::greater(), &Match::likelihood);
  std::vector<Node> best;
  for (const Match& match : matches) {
    if (best.size() < limit && may_offer(store, match.node, match.record, prefix.audience))
      best.push_back(match.node);
  }
  return best;
}

}  // namespace wormpath
