#pragma once

#include <shared_mutex>

#include "routing/core/core_grower.hpp"

namespace wormpath {

/// What a Network's routers share. Hold `mutex` shared for const use, and exclusively otherwise.
class NetworkState {
 public:
  NetworkState(NodeOracle& oracle, const NetworkOptions& options)
      : monitor(options),
        knowledge(oracle, options.cache_memory),
        gateway(oracle, knowledge),
        cores(gateway, oracle.archive(), options),
        core_grower(gateway, cores, oracle.archive(), options) {
    gateway.on_search = options.on_search;
  }

  std::shared_mutex mutex;
  const Monitor monitor;
  Knowledge knowledge;
  Gateway gateway;
  CoreCache cores;
  CoreGrower core_grower;
};

}  // namespace wormpath
