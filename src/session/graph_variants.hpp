#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "graph/graph.hpp"
#include "wormpath/session.hpp"

namespace wormpath {

/// The graphs that one file or generator gives under the different choices of Edges. An undirected
/// graph has lost the directions of its links, so its file is read again for another choice. Any
/// thread may use it.
class GraphVariants {
 public:
  /// Loads the graph under the source's own choice of edges. Throws Error.
  GraphVariants(GraphSource source, std::uint64_t random_seed);

  const std::shared_ptr<const Graph>& own() const { return own_; }
  /// Returns the values for SourceAbilities::edges. The first call may read the file again.
  std::vector<Edges> choices();
  /// Throws Error if the file has changed since it was first read. `on_progress` may throw to stop
  /// the reading.
  std::shared_ptr<const Graph> load(Edges edges,
                                    std::function<void(const Progress&)> on_progress = {}) const;

 private:
  std::vector<Edges> find_choices() const;
  /// Returns when the graph's file was last written, or nothing if there is no regular file.
  std::optional<std::filesystem::file_time_type> file_time() const;

  GraphSource source_;
  const std::uint64_t random_seed_;
  const std::optional<std::filesystem::file_time_type> first_file_time_;
  std::shared_ptr<const Graph> own_;
  std::mutex mutex_;  ///< It guards `choices_`.
  std::optional<std::vector<Edges>> choices_;
};

}  // namespace wormpath
