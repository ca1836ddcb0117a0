#pragma once

#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <tuple>
#include <vector>

#include "graph/graph.hpp"
#include "oracle/api/http_oracle.hpp"
#include "session/graph_variants.hpp"
#include "session/person_cache.hpp"
#include "session/reading/source_reader.hpp"
#include "session/similar_id_hints.hpp"
#include "wormpath/session.hpp"

namespace wormpath {

using SourceOptions = decltype(SessionOptions::source);

/// A data source of any kind (an API, a function or a graph) that has been opened, together with
/// the network that is learned through it. Each choice of edges has a network of its own, and the
/// functions below refer to the choice of the current call.
class OpenSource {
 public:
  /// Makes no request. The source's options must carry their callbacks. Throws Error.
  OpenSource(const SourceOptions& options, NetworkOptions network_options, Error::Spelling spell);

  /// Chooses the edges of the call that is starting, where nothing means the source's own, and
  /// takes notice of what other processes have stored. Throws Error if the source does not offer
  /// `edges`.
  /// An API that is interrupted waits `abort_delay` for its replies in flight.
  void begin_call(std::optional<Edges> edges, Duration abort_delay);

  Source& oracle() { return *current_->opened->source; }
  Spend spend() const;
  /// Returns null unless the source is an API.
  HttpOracle* api() { return current_->opened->api; }
  /// Returns null unless the source is a graph.
  const Graph* graph() const { return current_->opened->graph.get(); }
  /// Returns the rate limits in force or, for a graph, those that were given for forecasts.
  const std::vector<Rate>& rates() const { return current_->opened->rates; }
  /// Describes the source. The members about a single question are left at their defaults.
  Circumstances circumstances();
  /// Returns all but SourceAbilities::edges, which the reader gives.
  SourceAbilities abilities(Circumstances circumstances);
  /// The reader must be destroyed before the source.
  std::unique_ptr<SourceReader> make_reader();

  /// The network is made at its first use, since some calls need only the oracle.
  Network& network();
  /// Making a router takes time, so the last one is reused while the options stay the same. The
  /// options must have no solver.
  Router& router(const RouteOptions& options);
  PersonCache& people() { return *current_->opened->people; }
  SimilarIdHints& similar_id_hints() { return similar_id_hints_; }

  /// Sets the most requests that the source may have made, counted from its opening.
  void set_budget(std::uint64_t requests);

 private:
  /// What differs between the kinds of source.
  struct Opened {
    std::unique_ptr<Source> source;
    std::function<void(std::uint64_t)> set_budget;
    HttpOracle* api = nullptr;
    std::shared_ptr<const Graph> graph;
    std::vector<Rate> rates;
    Circumstances circumstances;
    std::optional<StoreAccess> store{};  ///< A graph has none.
    std::optional<PersonCache> people{};
  };
  using RouterKey = std::tuple<Method, std::optional<std::uint32_t>, bool, std::size_t>;

  /// What is learned under one choice of edges.
  struct View {
    Opened* opened = nullptr;
    std::optional<Edges> edges;
    std::optional<Network> network;
    std::optional<Router> router;
    RouterKey router_key;
    bool is_stale = false;  ///< Whether the store may hold facts that the network has not seen.
  };

  Opened open(const ApiOptions& options) const;
  Opened open(const GraphSource& source);
  Opened open(const FunctionOptions& options) const;
  Opened open_graph_oracle(std::shared_ptr<const Graph> graph, const GraphOptions& options) const;
  Opened& adopt(Opened opened);
  std::vector<Edges> edge_choices();
  View& view_for(std::optional<Edges> edges);

  NetworkOptions network_options_;
  std::optional<GraphVariants> graph_variants_;
  GraphOptions graph_options_;
  /// The first is the source as it was opened. A graph has a further one for each other view.
  std::list<Opened> opened_;
  std::list<View> views_;  ///< The first has the source's own edges.
  View* current_ = nullptr;
  View* last_used_ = nullptr;        ///< The view whose network was asked for last.
  std::uint64_t store_version_ = 0;  ///< The database's invalidation count at the last call.
  SimilarIdHints similar_id_hints_;
};

/// Reads limits such as "300/5m". Throws Error.
std::vector<Rate> read_rates(const std::vector<std::string>& texts);

}  // namespace wormpath
