// Finds cells that hold several nodes, for LinkReader. A list in the syntax of a programming
// language is split. Names that are only joined by punctuation could be one name, so they are
// refused if the rest of the file shows that they are several.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/read_options.hpp"
#include "formats/table.hpp"

namespace wormpath {

/// Returns the items of a list as Python, JSON or R writes it, such as ['ann', 'bo'] or [1, 2].
/// Returns nothing for any other text, which includes a tuple and a name such as "[ann]".
std::optional<std::vector<std::string>> list_items(std::string_view cell);

/// Collects the ids that contain a separator, as "bo;cy" does, while a table is read.
class JoinedNames {
 public:
  enum class End : bool { source, target };

  void note(std::string_view id, End end, std::size_t row_number);

  /// Throws Error if the parts of the ids with a separator are nodes themselves, and warns if it is
  /// only likely that they are lists. Commas and spaces count only if just one of the two columns
  /// has them. If one of those ids is a real name, then all of them are.
  void check(const Table& table, const ReadOptions& options,
             const std::function<bool(std::string_view)>& is_node) const;

 private:
  static constexpr std::string_view separators = ";|, ";

  struct Example {
    std::string id;
    std::size_t row_number = 0;
  };

  /// For each separator and each end, these are the first ids that contain the separator.
  std::array<std::array<std::vector<Example>, 2>, separators.size()> examples_;
};

}  // namespace wormpath
