// Picks the callbacks that a store needs out of ApiOptions, GraphOptions or FunctionOptions.
#pragma once

#include "store/maintenance_lock.hpp"

namespace wormpath {

/// Returns the callback that receives a source's warnings. It is empty if nobody listens.
template <class Options>
const auto& warning_listener(const Options& options) {
  return options.on_warning ? options.on_warning : options.on_notice;
}

template <class Options>
StoreListeners store_listeners(const Options& options) {
  StoreListeners listeners{.on_notice = options.on_notice,
                           .on_warning = warning_listener(options),
                           .on_progress = options.on_progress};
  if constexpr (requires { options.interrupted; }) listeners.interrupted = options.interrupted;
  return listeners;
}

}  // namespace wormpath
