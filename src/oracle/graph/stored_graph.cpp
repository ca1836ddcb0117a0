#include "oracle/graph/stored_graph.hpp"

#include <fmt/format.h>

#include "formats/node_table.hpp"
#include "oracle/cache/store_listeners.hpp"
#include "oracle/edges/neighbor_reader.hpp"
#include "store/core_table.hpp"
#include "store/list_table.hpp"
#include "store/sql_ledger.hpp"
#include "text/hash.hpp"

namespace wormpath {
namespace {

/// Identifies the graph by its content, so that a store still fits if the file is moved, and no
/// longer fits if it is changed. Names and a table of nodes change no list, so they do not count.
std::string identity_of(const Graph& graph, const GraphOptions& options) {
  std::uint64_t hash = mix(static_cast<std::uint64_t>(graph.directed));
  for (Node node = 0; node < graph.node_count() - graph.nodes_from_table; ++node) {
    hash = mix(hash ^ stable_hash(graph.ids.text(node)));
    for (const Node neighbor : graph.out[node]) hash = mix(hash ^ neighbor);
  }
  return fmt::format("graph:{:016x}/page-size:{}", hash, options.page_size);
}

/// A GraphOracle with a store. Routing sees the graph's node numbers and the store has its own, so
/// nodes are translated between the two by their ids.
class StoredGraph final : public GraphOracle, private CoreArchive {
 public:
  StoredGraph(const std::shared_ptr<const Graph>& source, const GraphOptions& options)
      : GraphOracle(source, options),
        store_({.path = options.store,
                .endpoint = identity_of(*source, options),
                .offline = options.offline,
                .listeners = store_listeners(options)}),
        nodes_(store_, {}),
        lists_(store_),
        cores_(store_, plain_neighbors_mode),
        ledger_(store_, system_clock(), "graph", {}),
        stored_as_(source->node_count()) {
    lists_.for_each([&](const StoredList& list) {
      stored_lists_.push_back({from_store(list.query.node), list.query.direction});
      mark_as_charged(stored_lists_.back(), list.pages);
    });
  }

  Stop fetch(const Demand& demand, const ListSink& sink) override {
    return GraphOracle::fetch(demand, [&](const List& list) {
      if (list.requests > 0) store_list(list);
      sink(list);
    });
  }

  void for_each_cached(const ListSink& sink) override {
    GraphOracle::fetch({.wanted = stored_lists_, .allowance = 0}, sink);
  }

  CoreArchive* archive() override { return this; }

 private:
  SavedCore load_core() override {
    SavedCore core = cores_.load_core();
    for (Node& member : core.members) member = from_store(member);
    return core;
  }
  void save_core(const SavedCore& core) override {
    SavedCore stored = core;
    for (Node& member : stored.members) member = to_store(member);
    cores_.save_core(stored);
  }
  std::string load_index() override { return cores_.load_index(); }
  void save_index(std::string_view bytes) override { cores_.save_index(bytes); }

  Node from_store(Node node) { return node_with_id(nodes_.get(node).id); }
  Node to_store(Node node) {
    if (node >= stored_as_.size()) stored_as_.resize(std::size_t{node} + 1);
    if (stored_as_[node] == 0) stored_as_[node] = *nodes_.put({id(node)});
    return stored_as_[node];
  }

  void store_list(const List& list) {
    Transaction transaction(store_.database());
    StoredList stored{.query = {to_store(list.query.node), list.query.direction},
                      .pages = list.pages};
    stored.state = list.state == ListState::complete ? StoredState::complete
                   : list.state == ListState::gone   ? StoredState::gone
                                                     : StoredState::capped;
    for (const Node neighbor : list.neighbors) stored.entries.push_back(to_store(neighbor));
    lists_.put(stored);
    ledger_.record_modelled(list.requests);
    transaction.commit();
  }

  Store store_;
  NodeTable nodes_;
  ListTable lists_;
  CoreTable cores_;
  SqlLedger ledger_;
  std::vector<Node> stored_as_;      ///< By node: its number in the store, or zero until known.
  std::vector<Query> stored_lists_;  ///< The lists that earlier runs have stored.
};

}  // namespace

std::unique_ptr<GraphOracle> make_graph_source(std::shared_ptr<const Graph> graph,
                                               const GraphOptions& options) {
  if (!options.store.empty()) return std::make_unique<StoredGraph>(graph, options);
  return std::make_unique<GraphOracle>(std::move(graph), options);
}

std::unique_ptr<Source> open_graph(const std::string& path, const GraphOptions& options) {
  return make_graph_source(
      std::make_shared<const Graph>(read_named_graph(path, options.edges, options)), options);
}

}  // namespace wormpath
