#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <tuple>
#include <vector>

#include "graph/graph.hpp"
#include "oracle/api/http_oracle.hpp"
#include "session/person_cache.hpp"
#include "session/similar_id_hints.hpp"
#include "wormpath/session.hpp"

namespace wormpath {

using SourceOptions = decltype(SessionOptions::source);

/// A data source of any kind (an API, a function or a graph) that has been opened, together with
/// the network that is learned through it.
class OpenSource {
 public:
  /// Makes no request. The source's options must carry their callbacks. Throws Error.
  OpenSource(const SourceOptions& options, NetworkOptions network_options, Error::Spelling spell);

  Source& oracle() { return *opened_.source; }
  Spend spend() const { return opened_.source->spend(); }
  /// Returns null unless the source is an API.
  HttpOracle* api() { return opened_.api; }
  /// Returns null unless the source is a graph.
  const Graph* graph() const { return opened_.graph.get(); }
  /// Returns the rate limits in force or, for a graph, those that were given for forecasts.
  const std::vector<Rate>& rates() const { return opened_.rates; }
  /// Describes the source. The members about a single question are left at their defaults.
  Circumstances circumstances();

  /// The network is made at its first use, since some calls need only the oracle.
  Network& network();
  /// Making a router takes time, so the last one is reused while the options stay the same. The
  /// options must have no solver.
  Router& router(const RouteOptions& options);
  PersonCache& people() { return people_; }
  SimilarIdHints& similar_id_hints() { return similar_id_hints_; }

  /// Sets the most requests that the source may have made, counted from its opening.
  void set_budget(std::uint64_t requests) { opened_.set_budget(requests); }

 private:
  /// What differs between the kinds of source.
  struct Opened {
    std::unique_ptr<Source> source;
    std::function<void(std::uint64_t)> set_budget;
    HttpOracle* api = nullptr;
    std::shared_ptr<const Graph> graph;
    std::vector<Rate> rates;
    Circumstances circumstances;
  };
  using RouterKey = std::tuple<Method, std::optional<std::uint32_t>, bool, std::size_t>;

  Opened open(const ApiOptions& options) const;
  Opened open(const GraphSource& source) const;
  Opened open(const FunctionOptions& options) const;

  NetworkOptions network_options_;
  Opened opened_;
  PersonCache people_;
  SimilarIdHints similar_id_hints_;
  std::optional<Network> network_;
  std::optional<Router> router_;
  RouterKey router_key_;
};

/// Reads limits such as "300/5m". Throws Error.
std::vector<Rate> read_rates(const std::vector<std::string>& texts);

}  // namespace wormpath
