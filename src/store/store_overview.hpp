// Describes any store from its file alone, for `status` without a source. The file is neither
// migrated nor changed, so every format is read as it is.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>

#include "store/list_totals.hpp"

namespace wormpath {

/// What a store holds, as far as that can be told without the configuration that filled it.
struct StoreOverview {
  std::string endpoint;  ///< The identity of the source that the store belongs to.
  std::size_t format = 0;
  ListTotals lists;
  std::uint64_t runs = 0;
  std::uint64_t requests = 0;
  std::uint64_t retries = 0;
  /// The number of members of each core, by the way of reading links that it was grown for.
  std::map<std::string, std::uint64_t> cores;
  std::uint64_t index_bytes = 0;  ///< The size of the label indexes of all cores.
};

struct OverviewOptions {
  bool count = false;   ///< Whether to count the lists instead of trusting the running totals.
  bool verify = false;  ///< Whether to have SQLite check the whole file.
};

/// Throws Error if the file is missing, unreadable, damaged or not a store.
StoreOverview read_overview(const std::string& path, const OverviewOptions& options);

}  // namespace wormpath
