// FactSource is an optional extension of NodeOracle, for a network that changes over time or a
// cache that is too large to read whole.
//
// A "fact" is one thing that the data source said, together with its date: a list, the state of a
// node, or the presence or absence of one link. Where two facts disagree, routing believes the
// newer.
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
  /// A sequence number. Of two facts that disagree, the one with the higher number wins. Unlike a
  /// clock, it must never run backwards.
  std::int64_t order = 0;
  /// The time in milliseconds since 1970, which is used to tell the user how old an answer is.
  std::int64_t unix_ms = 0;

  bool operator==(const Date&) const = default;
};

/// The size and date of one page of a list.
struct PageDate {
  std::uint32_t entries = 0;
  Date date;

  bool operator==(const PageDate&) const = default;
};

/// A list as the source sent it, with the date of each page. The presence of an entry has the date
/// of its page. The absence of a node from a complete list has the date of the first page.
struct DatedList {
  List list;
  /// The pages, in the order of `list.neighbors`. Their sizes must add up to the number of
  /// neighbors. A list without neighbors may have no pages.
  std::span<const PageDate> pages;
};

/// The out-list and the in-list of one node. A source delivers its lists in this form if routing is
/// to read its one-way links as undirected edges (see FactSource::paired). A list that has not been
/// fetched has the state `unfinished`.
struct ListPair {
  DatedList out;
  DatedList in;
};

/// What kind of node something is, which decides whether a path may use it.
enum class NodeState : std::uint8_t {
  /// The node is an ordinary one.
  present,
  /// The node does not exist, or no longer does.
  gone,
  /// The node is an alias of `NodeFact::target`.
  merged,
  /// The node is a redirect, as on a wiki. Only its own out-list is believed about where it leads,
  /// because the in-lists of other nodes may also name it for links that no reader can follow.
  redirect,
  /// The node is not a person, but for example an organization or a suspended account. A path may
  /// start or end there, but not pass through it.
  bystander,
  /// It is not yet known whether the node is a person, or a `bystander` that paths may not pass
  /// through. Fetching its list settles that.
  unvetted,
};

/// The state of one node. It replaces any earlier NodeFact about that node.
struct NodeFact {
  Node node = 0;
  NodeState state = NodeState::present;
  Date date;
  Node target = 0;  ///< If the state is `merged`, the node that this one is an alias of.
};

/// The result of testing whether one node links to another.
struct LinkFact {
  Node from = 0;
  Node to = 0;
  bool present = false;
  Date date;
};

using Fact = std::variant<DatedList, ListPair, NodeFact, LinkFact>;
/// The callback through which a FactSource delivers facts. The spans in a fact need to stay valid
/// only until it returns.
using FactSink = std::function<void(const Fact&)>;

/// The size of a source's cache, from which the Network decides whether to read all of it.
struct Extent {
  std::uint64_t entries = 0;  ///< The total number of entries in the cached lists.
  Node highest_node = 0;      ///< The highest node number in use.
  /// Whether some cached lists are too old to be used, and would be fetched again.
  bool has_stale_lists = false;
};

/// The result of FactSource::recheck.
struct Recheck {
  bool contradictory = false;  ///< Whether the lists still disagree, which no change explains.
  Stop stop = Stop::none;      ///< Why the source could not find out, if it could not.
  std::uint64_t requests = 0;  ///< The requests that the source has just made.
};

class StepSource;

/// A source of dated facts, which an oracle offers through NodeOracle::facts. The Network then uses
/// it in place of the oracle's `fetch`, `for_each_cached` and `known_gone`.
///
/// The source may deliver facts in any order, and need not reconcile those that disagree, since the
/// Network does that. Only `fetch_facts` and the StepSource may make requests. The functions named
/// `recall_...` read from the source's cache.
class FactSource {
 public:
  virtual ~FactSource() = default;

  /// Returns `mutual` or `either` if lists are delivered as ListPair, to be combined in that way.
  /// Returns nothing if each list is delivered alone, as a DatedList.
  virtual std::optional<Edges> paired() const { return std::nullopt; }

  /// Fetches the wanted lists and passes them to `sink`, with any other facts learned on the way.
  /// Returns Stop::none, or the reason why some lists are missing. A list that was delivered in any
  /// state but `unfinished` is asked for again only if a NodeFact shows that its gone node exists
  /// again, or if the source has an `extent`, which lets the Network evict lists.
  virtual Stop fetch_facts(const Demand& demand, const FactSink& sink) = 0;

  /// Returns the source's StepSource (steps.hpp), or null if it has none. The oracle owns it.
  virtual StepSource* steps() { return nullptr; }

  /// Passes to `sink` a NodeFact for every node whose state is not `present`.
  virtual void recall_states(const FactSink& sink) = 0;
  /// Passes to `sink` the node's own lists, as far as they are cached.
  virtual void recall_lists(Node node, const FactSink& sink) = 0;
  /// Passes to `sink` every cached LinkFact that has the node at either end.
  virtual void recall_links(Node /*node*/, const FactSink& /*sink*/) {}

  /// Passes to `sink` every cached list and LinkFact.
  virtual void recall_all(const FactSink& sink) = 0;
  /// Returns the size of the cache. A source must return nothing unless it implements
  /// `recall_mentions`. Given a size, the Network may read a large cache node by node as a search
  /// reaches each, and may evict what it has read and recall it again later.
  virtual std::optional<Extent> extent() { return std::nullopt; }

  /// Appends to `lists` the node's "mentions", which are the cached lists that have it as an entry.
  /// It may repeat a list, and may include lists that no longer have the node.
  virtual void recall_mentions(Node /*node*/, std::vector<Query>& /*lists*/) {}

  /// Calls `work`, which makes many `recall_...` calls and fetches nothing. A source can override
  /// this to speed those calls up, for example by keeping one read transaction open.
  virtual void recall_together(const std::function<void()>& work) { work(); }

  /// Finds out whether an end of an inquiry is a `bystander`, and passes any new NodeFact to
  /// `sink`. A node of which that stays unknown should be reported as `unvetted`. The source makes
  /// at most `allowance` requests, and adds them to `requests`. It is asked only if its oracle has
  /// OracleTraits::lists_omit_bystanders.
  virtual Stop vet(Node /*node*/, std::uint64_t /*allowance*/, const FactSink& /*sink*/,
                   std::uint64_t& /*requests*/) {
    return Stop::none;
  }
  /// Whether the node's id is known to be spelled as lists spell it. An id that a user typed may be
  /// another form, which the source accepts but never sends.
  virtual bool has_confirmed_id(Node /*node*/) { return true; }
  /// Finds out why `listing` has the node of `lacking`, while `lacking` does not have the node of
  /// `listing`. If the network has changed, fetching the older list again makes them agree. The
  /// source makes at most `allowance` requests, and passes what it fetches to `sink` at no cost.
  virtual Recheck recheck(Query /*listing*/, Query /*lacking*/, std::uint64_t /*allowance*/,
                          const FactSink& /*sink*/) {
    return {};
  }
};

}  // namespace wormpath
