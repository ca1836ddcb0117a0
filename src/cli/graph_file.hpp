#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "cli/output_file.hpp"
#include "cli/run.hpp"

namespace wormpath::cli {

/// The CSV or GraphML file that --out names. Make it before the work starts.
class GraphFile {
 public:
  struct Entry {
    Node node = 0;
    Ring ring = Ring::periphery;
    std::optional<ListState> state;
    std::optional<std::uint32_t> hops{};  ///< Only GraphML has it.
  };
  /// By position among the entries.
  using Edge = std::pair<std::size_t, std::size_t>;

  /// Throws Error if the name has neither ending.
  explicit GraphFile(Run& run);

  /// Writes it whole, and says so.
  void write(const std::vector<Entry>& entries, const std::vector<Edge>& edges);

 private:
  /// A node's id, and then its value for each key.
  using Cells = std::vector<std::string>;

  void write_csv(const Cells& keys, const std::vector<Cells>& nodes,
                 const std::vector<Edge>& edges);
  void write_graphml(const Cells& keys, const std::vector<Cells>& nodes,
                     const std::vector<Edge>& edges);

  Run& run_;
  bool is_csv_;
  OutputFile file_;
};

}  // namespace wormpath::cli
