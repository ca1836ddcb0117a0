// Weighs the evidence for each pair of a table's columns to be the ends of its links. The rule in
// column_choice.hpp uses it when neither the user nor the headings name those columns.
#pragma once

#include <optional>
#include <string>

#include "formats/column_profile.hpp"
#include "formats/read_options.hpp"

namespace wormpath {

struct PairEvidence {
  std::optional<IdColumns> reading;  ///< It is empty if the table must be refused.
  /// Two other columns that fit as well, if the reading is the first two.
  std::optional<IdColumns> alternative;
  IdColumns likeliest;    ///< The columns to show as an example in a refusal.
  std::string objection;  ///< Why the first two columns cannot be a network's, or "" if they can.
};

/// `columns` are those that could hold nodes, and there must be at least two.
PairEvidence weigh_column_pairs(Profiles columns, const Header& header, Sample data,
                                const ReadOptions& options);

}  // namespace wormpath
