#pragma once

#include <shared_mutex>

#include "routing/core/core_manager.hpp"

namespace wormpath {

/// What a Network's routers share. Hold `mutex` shared for const use, and exclusively otherwise.
class NetworkState {
 public:
  NetworkState(NodeOracle& oracle, const NetworkOptions& options)
      : monitor(options),
        knowledge(oracle, options.cache_memory),
        gateway(oracle, knowledge),
        cores(gateway, oracle.archive(), options) {
    gateway.on_search = options.on_search;
  }

  std::shared_mutex mutex;
  const Monitor monitor;
  Knowledge knowledge;
  Gateway gateway;
  CoreManager cores;
};

}  // namespace wormpath
