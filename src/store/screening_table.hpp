#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "store/store.hpp"
#include "wormpath/steps.hpp"

namespace wormpath {

/// The least lengths that a study asks of an account's two lists, indexed by Direction.
using MinimumCounts = std::array<std::uint64_t, 2>;

/// What is known about an account before any path is searched for.
struct Screening {
  /// The numbers are stored, so they must never change.
  enum class Verdict : std::uint8_t {
    /// It exists, and is not known to be too small. An account whose lists are hidden is eligible.
    eligible = 0,
    too_small = 1,     ///< It has fewer follows or followers than was asked for.
    gone = 2,          ///< There is no such account, or it has no profile on this service.
    not_a_person = 3,  ///< It is an organization or the like, and meets the least counts.
  };
  Verdict verdict = Verdict::eligible;
  /// The lengths of the account's two lists, if the source states them without the lists.
  Counts counts{};
};

/// Stores in the table `screenings` how each account was judged, so that a study that is repeated
/// keeps its people although later replies have brought other counts.
class ScreeningTable {
 public:
  struct Row {
    Screening screening;
    Timestamp fetched_at = 0;
  };

  explicit ScreeningTable(Store& store) : database_(store.database()) {}

  std::optional<Row> find(Node node, MinimumCounts minimums);
  void put(Node node, MinimumCounts minimums, const Row& row);
  /// Returns when the node was last found to be gone, under any minimums.
  std::optional<Timestamp> found_gone_at(Node node);

 private:
  Database& database_;
};

}  // namespace wormpath
