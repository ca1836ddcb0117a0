// Recognizes the cells that stand for no node, and counts them for the user.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/read_options.hpp"
#include "formats/table.hpp"

namespace wormpath {

/// Whether R, pandas, a database or a spreadsheet writes this word for a missing value. Case
/// counts, so "Nan" is a name.
bool is_missing_word(std::string_view text);

/// Decides which cells of one table are missing values, for LinkReader and NameReader.
class MissingValues {
 public:
  explicit MissingValues(const ReadOptions& options)
      : real_names_(options.real_names), warn_(options.warning) {}

  /// Whether the user has said that `text` is a name, whatever it looks like.
  bool is_real_name(std::string_view text) const;
  /// Whether a cell in the row `row_number` is empty, or is a word for a missing value that is
  /// neither in quotes nor a real name. It counts the cell if so.
  bool note(const Field& cell, std::size_t row_number);
  /// Returns how many cells were missing values.
  std::uint64_t count() const { return count_; }
  /// Warns about the cells that were counted. `effect` says what became of their rows.
  void report(const Table& table, std::string_view effect) const;

 private:
  struct Tally {
    std::string word;
    bool quoted = false;
    std::size_t first_row = 0;
    std::uint64_t count = 0;
  };

  std::vector<std::string> real_names_;
  std::function<void(const std::string&)> warn_;
  std::uint64_t count_ = 0;
  std::vector<Tally> tallies_;  ///< They are in the order in which the words first occurred.
};

}  // namespace wormpath
