#pragma once

#include <cstdint>
#include <string>

#include "oracle/names/name_cache.hpp"

namespace wormpath {

/// Implements `forget` for an API: it erases a person from the store, and keeps them out of it.
class NodeEraser {
 public:
  struct Result {
    TypedName name;                   ///< The name or id as it was understood.
    bool was_stored = false;          ///< Whether the store had the node.
    std::uint64_t lists_changed = 0;  ///< How many lists named the node.
  };

  NodeEraser(const Endpoint& endpoint, Cache& cache, NameCache& names, CallbackQueue& callbacks)
      : endpoint_(endpoint), cache_(cache), names_(names), callbacks_(callbacks) {}

  /// Throws Error if the text can be no name or id, if there is no writable store, or if another
  /// run is fetching into the store.
  Result forget(const std::string& typed);
  /// Removes the last traces of the nodes in NodeCache::erased. Call it when no job is left.
  void finish_erasures();

 private:
  const Endpoint& endpoint_;
  Cache& cache_;
  NameCache& names_;
  CallbackQueue& callbacks_;
};

}  // namespace wormpath
