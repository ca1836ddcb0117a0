#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <unordered_set>
#include <vector>

#include "base/sparse.hpp"
#include "routing/knowledge/edge_rows.hpp"
#include "routing/knowledge/evidence.hpp"
#include "wormpath/steps.hpp"

namespace wormpath {

/// All that is known of the network. Facts go in through `learn`, and every view is up to date when
/// that returns. It makes no request, but reads the oracle's cache as far as it is asked about.
///
/// There are two views. A node's own `list` is what fetching that node showed; CoreGen and the
/// paper's methods use only this, so their results do not depend on what else is known. Its `edges`
/// are those that hold once every fact has been weighed, whichever end told of them.
///
/// A small cache is read whole, when edges are first needed. A large one is read node by node. Then
/// a loaded node's `edges` may include some that only the unread lists of the other end would deny,
/// and a node whose lists are not loaded seems open. Neither can raise a bound, and a path holds
/// once its nodes' own facts are loaded.
///
/// The const members may run in parallel with each other.
class Knowledge {
 public:
  struct Arrival {
    Query query;
    std::uint32_t requests;
  };

  /// See NetworkOptions::cache_memory.
  explicit Knowledge(NodeOracle& oracle,
                     std::size_t cache_memory = std::numeric_limits<std::size_t>::max());

  /// A list without dates is newer than all before it.
  void learn(const List& list);
  void learn(const Fact& fact);
  /// Makes room for a node that no list may have named yet.
  void admit(Node node) {
    if (node >= node_count_) grow(node);
  }

  // Nodes.

  /// Every node below this may be asked about.
  std::size_t node_count() const { return node_count_; }
  /// A hash of the node's id, for ties that must not depend on how nodes are numbered.
  std::uint64_t key(Node node) const;
  NodeState state_of(Node node) const { return evidence_.state_of(node); }
  bool all_present() const { return evidence_.all_present(); }
  bool gone(Node node) const { return state_of(node) == NodeState::gone; }
  /// Whether a path may lead through the node.
  bool passable(Node node) const { return is_person(node) && !is_avoided(node); }
  /// The same, whatever this run avoids.
  bool is_person(Node node) const {
    const NodeState state = state_of(node);
    return state != NodeState::gone && state != NodeState::merged && state != NodeState::bystander;
  }
  bool all_passable() const { return all_present() && avoided_.empty(); }
  void avoid(Node node);
  void stop_avoiding();
  bool is_avoided(Node node) const { return node < avoided_.size() && avoided_[node]; }
  /// The node that this one has been merged into, or itself.
  Node canonical(Node node) const {
    while (state_of(node) == NodeState::merged) node = evidence_.fact_about(node)->target;
    return node;
  }
  std::uint64_t merges() const { return merges_; }

  // Own lists.

  std::optional<ListState> state(Query query) const { return own_->state(query); }
  /// Whether asking the oracle could bring more.
  bool fetchable(Query query) const {
    const auto known = state(query);
    return !known || known == ListState::unfinished;
  }
  /// Whether the node may have edges that its list has not shown.
  bool open(Query query) const {
    const auto known = state(query);
    return known != ListState::complete && (known != ListState::gone || !traits_.lists_gone_nodes);
  }
  /// Stays valid until `evict_if_full`.
  std::span<const Node> list(Query query) const { return own_->entries(query); }
  [[gnu::always_inline]] void prefetch(Node node) const { own_->prefetch(node); }
  /// The list's length, where the source has told it.
  std::optional<std::uint64_t> length_hint(Query query) { return oracle_.degree_hint(query); }
  /// Oldest first. Reading the whole cache reorders them; after that they only grow, until
  /// `evict_if_full`.
  const std::vector<Arrival>& arrivals() const { return arrivals_; }

  // Dates.

  /// Whether the source dates its facts, so that a list can be overruled by one not yet read.
  bool dated() const { return facts_ != nullptr; }
  /// Lowers `unix_ms` to the date of the oldest fact about the node, if that is older.
  void note_age(Node node, std::optional<std::int64_t>& unix_ms) const;
  /// Whether a newer fact has overruled this entry of the list.
  bool overruled(Query query, Node entry) const {
    return dated() && !evidence_.joined(query, entry);
  }
  /// Whether the node's cached lists, if any, have been read.
  bool lists_loaded(Node node) const { return !dated() || all_loaded_ || loaded_[node] != 0; }
  void load_lists(Node node) {
    if (!lists_loaded(node)) read_lists(node);
  }
  /// The same for those and the tests of its links, of which a hub may have very many. That is all
  /// that is known of its edge to a node whose lists are loaded.
  bool own_facts_loaded(Node node) const {
    return !dated() || all_loaded_ || loaded_[node] >= with_links;
  }
  void load_own_facts(Node node) {
    if (!own_facts_loaded(node)) read_links(node);
  }
  void load_all_lists();

  // Edges.

  /// Valid until the node's edges change. May raise `node_count` and `revision`.
  std::span<const Node> edges(Node node, Direction direction = Direction::out) {
    load({&node, 1});
    return rows_[{node, direction}];
  }
  /// Whether one of them is sure.
  bool has_edge(Node node, Direction direction);
  /// Those that show in what has been loaded, which may be few. For steering a search.
  std::span<const Node> seen_edges(Node node, Direction direction = Direction::out) {
    load({});
    return rows_[{node, direction}];
  }
  /// Reads nothing, and so is a guess for a node that has not been through `load`.
  std::size_t edge_count(Query query) const {
    const std::size_t known = has_rows_ ? rows_[query].size() : 0;
    return !by_node_ || loaded_[query.node] == with_mentions ? known : known + usual_edge_count;
  }
  /// Reads all that is cached about these nodes, as `edges` would.
  void load(std::span<const Node> nodes) {
    if (!all_loaded_ || !has_rows_) load_around(nodes);
  }
  /// For work on the graph as a whole.
  void load_all();
  /// Whether the node has lost an edge to one that is gone, and may only be private.
  bool has_gone_neighbor(Node node, Direction direction) const {
    return !gone_neighbors_.empty() &&
           gone_neighbors_.contains({node, own_->side({node, direction})});
  }
  /// Grows whenever an edge is removed or a node changes state, which outdates a search under way.
  std::uint64_t revision() const { return revision_; }

  // Reading the cache node by node.

  bool reads_by_node() const { return by_node_; }
  /// Grows with everything that is read that way.
  std::uint64_t loads() const { return loads_; }
  /// As of the start, or the last `evict_if_full`.
  const std::optional<Extent>& extent() const { return extent_; }
  /// Runs work that may load many nodes, and makes no request.
  template <class Work>
  void reading(const Work& work) {
    extent_ ? facts_->recall_together(std::cref(work)) : work();
  }
  /// Takes word of inquiries to come. For many, a cache that fits the memory is read whole.
  void expect(std::size_t inquiries);
  /// Whether reading the whole cache would take less time than those inquiries.
  bool should_load_all() const;
  /// If it holds more than it may, drops all that can be read again, and says so.
  bool evict_if_full();
  /// Does the same if the cache has changed, which it also does by guesses and by other processes.
  void refresh();

  // Steps. A source without them has an empty tariff, and must not be asked for counts.

  bool has_steps() const { return steps_ != nullptr; }
  const Tariff& tariff() const { return tariff_; }
  void reload_tariff(std::uint64_t requests_left = unlimited);
  std::optional<Edges> paired() const { return paired_; }
  /// The source's own lists, and what the facts say of any one link.
  const Evidence& evidence() const { return evidence_; }
  std::uint32_t pages_read(Query list) const;
  Counts counts(Node node) {
    if (counts_kept_[node] == CountsKept::not_yet) load_counts(node);
    if (counts_kept_[node] == CountsKept::none) return {};
    const auto [out, in] = counts_[node];
    return {out == unknown_count ? std::nullopt : std::optional(out),
            in == unknown_count ? std::nullopt : std::optional(in)};
  }
  void reload_counts(Node node);
  /// Call after the facts of a step have been learned.
  void note_outcome(const Step& step, bool completed);
  /// Whether a read has brought anything.
  bool has_advanced(const Step& read) const {
    return pages_read(read.query) > read.pages_known || gone(read.query.node);
  }
  /// The mean length of the complete lists that are known, drawn towards `guess` while they are
  /// few.
  double usual_length(Direction direction, double guess) const {
    const auto& [lists, entries] = complete_lists_[static_cast<std::size_t>(direction)];
    return (guess + static_cast<double>(entries)) / static_cast<double>(1 + lists);
  }
  /// Whether its counts were asked for in vain.
  bool was_counted(Node node) const { return counted_.contains(node); }
  bool is_stalled(Query list) const {
    return !stalled_.empty() && stalled_.contains({list.node, list.direction});
  }
  /// A test of several requests is dearer than most lists, so it takes nodes of known size.
  bool can_test(Node node) {
    return tariff_.tests_at_once > 0 && !gone(node) &&
           (untestable_.empty() || !untestable_.contains(node)) &&
           (tariff_.requests_a_test == 1 || !evidence_.is_untouched(node) ||
            counts(node) != Counts{});
  }
  bool can_test(Node a, Node b) { return a != b && can_test(a) && can_test(b); }

  /// Time spent reading the oracle's cache.
  double loading_seconds() const { return loading_seconds_; }
  const OracleTraits& traits() const { return traits_; }

 private:
  static constexpr std::uint8_t with_lists = 1;
  static constexpr std::uint8_t with_links = 2;
  static constexpr std::uint8_t with_mentions = 3;
  static constexpr std::uint32_t unknown_count = std::numeric_limits<std::uint32_t>::max();
  static constexpr std::int64_t no_page_yet = LinkObservation::oldest;
  static constexpr std::size_t usual_edge_count = 30;

  // In knowledge.cpp: taking facts in.
  void take(const DatedList& dated_list);
  void take(const ListPair& pair);
  void take(const NodeFact& fact);
  void take(const LinkFact& fact);
  void record(const DatedList& dated_list);
  void pair_up(Node node, ListState state);
  void arrive(Query query, std::uint32_t requests);
  void rename_entries(Node merged);
  void clear_lists(Node node);
  void grow(Node highest);
  void fit();

  // In knowledge_cache.cpp: reading the oracle's cache, and letting go of it.
  void read_lists(Node node);
  void read_links(Node node);
  void load_around(std::span<const Node> nodes);
  void read_mentions(Node node);
  void add_unconfirmed(Query query);
  void check_unconfirmed(Query query, std::span<const Node> neighbors);
  bool may_be_unconfirmed(Query query, Node neighbor) const;
  void outdate_mentions(Node node) { loaded_[node] = std::min(loaded_[node], with_links); }
  std::vector<Node> with_aliases(Node node) const;
  void start_over();
  bool start_over_by_node();
  std::size_t bytes() const;

  // In knowledge_edges.cpp: keeping the edges true to the facts.
  void build_rows();
  void size_rows();
  void update_rows(Query query);
  void update_edge(Query query, Node neighbor);
  bool holds(Query query, Node neighbor);
  void note_lost_edge(Query query, Node gone);
  void restore_lost_edges(Node node);
  void recount_gone_neighbors();

  // In knowledge_steps.cpp.
  void load_counts(Node node);

  NodeOracle& oracle_;
  FactSource* facts_;
  StepSource* steps_;
  OracleTraits traits_;
  std::optional<Edges> paired_;
  std::size_t node_count_ = 0;
  Evidence evidence_;
  DatedLists paired_lists_{{}};  ///< What each node's two lists add up to.
  DatedLists* own_;
  struct Newest {
    std::int64_t order = no_page_yet;
  };
  SparseVector<Newest> newest_;  ///< If paired: the order of each node's newest page.
  std::vector<Arrival> arrivals_;
  std::uint32_t undated_lists_ = 0;
  std::uint64_t merges_ = 0;
  std::unordered_multimap<Node, Node> aliases_;  ///< By the node that they were merged into.
  std::vector<bool> avoided_;
  std::size_t cache_memory_;
  std::optional<Extent> extent_;
  bool by_node_ = false;
  std::uint64_t expected_inquiries_ = 0;
  std::uint64_t loads_ = 0;
  std::vector<Query> mentions_;
  ZeroedVector<std::uint8_t> loaded_;
  bool all_loaded_ = false;
  double loading_seconds_ = 0;

  EdgeRows rows_;
  bool has_rows_ = false;               ///< They are built when first asked for.
  ZeroedVector<std::uint8_t> in_rows_;  ///< By node, a bit for each list that they reflect.
  std::vector<std::pair<Node, Node>> early_links_;  ///< Tested before there were rows.
  std::multimap<Node, Query> lost_edges_;           ///< By the node that is gone.
  std::map<std::pair<Node, std::size_t>, std::size_t> gone_neighbors_;  ///< How many it has lost.
  std::uint64_t revision_ = 0;

  enum class CountsKept : std::uint8_t { not_yet, none, some };
  Tariff tariff_;
  ZeroedVector<CountsKept> counts_kept_;
  SparseVector<std::array<std::uint32_t, 2>> counts_;
  std::array<std::pair<std::uint64_t, std::uint64_t>, 2> complete_lists_{};  ///< And their entries.
  std::unordered_set<Node> counted_;
  std::unordered_set<Node> untestable_;
  std::set<std::pair<Node, Direction>> stalled_;

  ZeroedVector<std::uint8_t> marks_;  ///< All zero between calls.
  std::vector<Node> scratch_;
  mutable ZeroedVector<std::uint64_t> keys_;  ///< Zero until first asked for.
  mutable std::mutex id_mutex_;
};

}  // namespace wormpath
