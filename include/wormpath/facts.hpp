// FactSource: what an oracle can add to NodeOracle if its network changes, or its cache is large.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <variant>
#include <vector>

#include "wormpath/oracle.hpp"

namespace wormpath {

/// When the source said something.
struct Date {
  /// Of two facts that disagree, the one with the higher order wins. Unlike a clock, it must never
  /// run backwards.
  std::int64_t order = 0;
  std::int64_t unix_ms = 0;  ///< For telling the user how old an answer is.

  bool operator==(const Date&) const = default;
};

struct PageDate {
  std::uint32_t entries = 0;
  Date date;

  bool operator==(const PageDate&) const = default;
};

/// One of the source's own lists. An entry is as new as its page. What a complete list lacks is
/// only as new as its first page.
struct DatedList {
  List list;
  /// In the order of `list.neighbors`, which they cover. May be empty if it has no entries.
  std::span<const PageDate> pages;
};

/// Both lists of one node, where FactSource::paired makes undirected edges of one-way links. A list
/// that has not been asked for is `unfinished`.
struct ListPair {
  DatedList out;
  DatedList in;
};

enum class NodeState : std::uint8_t {
  present,
  gone,
  merged,     ///< Another id for `NodeFact::target`.
  redirect,   ///< Only its own out-list tells its links; the in-lists of others overstate them.
  bystander,  ///< No person, such as an organization. A path may end there, but not pass through.
  unvetted,   ///< May be a bystander. Fetching its list tells.
};

/// Replaces what was said of the node before.
struct NodeFact {
  Node node = 0;
  NodeState state = NodeState::present;
  Date date;
  Node target = 0;
};

/// That one link is there, or is not.
struct LinkFact {
  Node from = 0;
  Node to = 0;
  bool present = false;
  Date date;
};

using Fact = std::variant<DatedList, ListPair, NodeFact, LinkFact>;
using FactSink = std::function<void(const Fact&)>;

/// The size of a cache.
struct Extent {
  std::uint64_t entries = 0;  ///< Of all its lists.
  Node highest_node = 0;
  bool has_stale_lists = false;  ///< Some no longer count, and would be fetched again.
};

class StepSource;

/// Offered through NodeOracle::facts, it takes the place of `fetch`, `for_each_cached` and
/// `known_gone`. It passes facts on as they were given, in any order, and the Network weighs them.
class FactSource {
 public:
  virtual ~FactSource() = default;

  /// `mutual` or `either` if lists come as ListPair; empty if each stands alone, as DatedList.
  virtual std::optional<Edges> paired() const { return std::nullopt; }

  /// As NodeOracle::fetch. A list that has been given is asked for again only after a NodeFact has
  /// brought its node back, or if the source has an `extent`.
  virtual Stop fetch_facts(const Demand& demand, const FactSink& sink) = 0;

  /// Null unless one-way lists can be read a page at a time (steps.hpp). Owned by the oracle.
  virtual StepSource* steps() { return nullptr; }

  // The rest makes no request.

  /// Passes on the state of every node that is not simply present.
  virtual void recall_states(const FactSink& sink) = 0;
  /// Passes on the node's own lists.
  virtual void recall_lists(Node node, const FactSink& sink) = 0;
  /// Passes on the words on its links, either way.
  virtual void recall_links(Node /*node*/, const FactSink& /*sink*/) {}

  /// Passes on every list and link.
  virtual void recall_all(const FactSink& sink) = 0;
  /// Empty unless the source has `recall_mentions`. With it, a large cache is read node by node as
  /// a search gets there, and what has been read may be dropped and asked for again.
  virtual std::optional<Extent> extent() { return std::nullopt; }

  /// Appends every cached list that names the node. Repeats do no harm, nor do lists that once did.
  virtual void recall_mentions(Node /*node*/, std::vector<Query>& /*lists*/) {}

  /// Runs work that recalls a great deal and fetches nothing, for a source that is quicker that
  /// way.
  virtual void recall_together(const std::function<void()>& work) { work(); }
};

}  // namespace wormpath
