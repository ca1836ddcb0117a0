// Reads a file of pairs or of names together with what else it gives to a batch: the ids that
// wormpath recorded in it, and the columns to carry through to the answers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "wormpath/input.hpp"
#include "wormpath/session.hpp"

namespace wormpath {

/// Whether to keep the columns of a batch's input that hold no node.
enum class OtherColumns : std::uint8_t { skip, keep };

/// All that a file gives to a batch.
struct BatchInput {
  /// The columns that hold no node, for `carried_headings` and `write_answer` in report.hpp.
  struct Others {
    std::vector<std::string> headings{};   ///< A column without a heading has "".
    std::vector<std::size_t> positions{};  ///< Where each column is in the table, counted from 0.
    /// The cells that go with each pair or name, in the order of `headings`.
    std::vector<std::vector<std::string>> rows{};
    /// The line or row that each pair or name comes from, counted from 1.
    std::vector<std::size_t> row_numbers{};
  };

  std::vector<Inquiry> pairs{};      ///< Only `read_pair_input` fills this.
  std::vector<std::string> names{};  ///< Only `read_name_input` fills this.
  /// If wormpath wrote the file, the ids behind its names. Pass them on with the pairs or names.
  RecordedIds recorded{};
  Others others{};  ///< It is empty unless OtherColumns::keep was asked for.
};

/// Reads the pairs that `read_pair_file` does, with what else the file says about them.
BatchInput read_pair_input(const std::string& path, const FileLayout& layout = {},
                           OtherColumns others = OtherColumns::skip);

/// Reads the names that `read_name_file` does, with what else the file says about them.
BatchInput read_name_input(const std::string& path, const FileLayout& layout = {},
                           OtherColumns others = OtherColumns::skip);

}  // namespace wormpath
