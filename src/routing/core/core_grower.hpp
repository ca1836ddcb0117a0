#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "base/monitor.hpp"
#include "routing/core/core_cache.hpp"

namespace wormpath {

/// Implements Network::grow_core: it checks the seed (the node to grow from), resumes the saved
/// core where it can, runs CoreGen, saves the result and passes it to the CoreCache.
class CoreGrower {
 public:
  /// Loads the saved core from `archive`, which may be null. It makes no request.
  CoreGrower(Gateway& gateway, CoreCache& cache, CoreArchive* archive,
             const NetworkOptions& options);

  CoreReport grow(const CoreOptions& options);
  /// Implements Network::drop_core.
  std::size_t drop();
  /// The random seed in effect; see NetworkOptions::random_seed.
  std::uint64_t random_seed() const { return random_seed_.value_or(saved_.random_seed); }

 private:
  /// Sets `core` to the saved core, or to a new core of the one node named `seed`. Sets
  /// `seed_failed` if the oracle failed on that node alone.
  Stop start_core(const std::string& seed, SavedCore& core, bool& seed_failed);
  void save(const SavedCore& core);

  Gateway& gateway_;
  Knowledge& knowledge_;
  CoreCache& cache_;
  CoreArchive* archive_;
  Monitor monitor_;
  std::optional<std::uint64_t> random_seed_;
  SavedCore saved_;  ///< It may have more members than the core that is in use.
};

}  // namespace wormpath
