#pragma once

#include <cstddef>

#include "routing/methods/network_state.hpp"
#include "routing/methods/strategy.hpp"
#include "routing/search/all_paths_fetcher.hpp"
#include "routing/search/prover.hpp"
#include "routing/search/shortest_path_dag.hpp"

namespace wormpath {

/// The strategy for RouteOptions::all_paths. It runs exact search, and then fetches until it is
/// proven that no other path is as short.
class AllPathsMethod final : public Strategy {
 public:
  AllPathsMethod(NetworkState& network, const RouteOptions& options)
      : gateway_(network.gateway),
        prover_(gateway_),
        all_paths_(network.knowledge),
        fetcher_(gateway_, all_paths_),
        dag_(network.knowledge),
        max_paths_(options.max_paths),
        promises_proof_(options.method == Method::exact || options.max_error) {}

  Answer& route(Node source, Node target) override;

 private:
  Stop fetch_rest(Node source, Node target, const Answer& answer);
  void add_paths(Answer& answer);

  Gateway& gateway_;
  Prover prover_;
  AllPathsProver all_paths_;
  AllPathsFetcher fetcher_;
  ShortestPathDag dag_;
  std::size_t max_paths_;
  bool promises_proof_;
};

}  // namespace wormpath
