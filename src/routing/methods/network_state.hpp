#pragma once

#include "base/fork.hpp"
#include "routing/core/core_grower.hpp"

namespace wormpath {

/// The state that a Network shares with its Routers. Hold `mutex` shared to use the other members
/// as const, and exclusively for any other use.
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

  ForkAwareMutex mutex;
  const Monitor monitor;
  Knowledge knowledge;
  Gateway gateway;
  CoreCache cores;
  CoreGrower core_grower;
};

}  // namespace wormpath
