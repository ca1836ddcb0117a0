#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "store/store.hpp"

namespace wormpath {

/// What one page of a service's directory of accounts showed about their numbers.
struct DrawProbe {
  std::uint64_t start = 0;  ///< The page held the first accounts above this number.
  std::uint64_t accounts = 0;
  /// The number of the page's last account. It is empty if the directory ends with this page.
  std::optional<std::uint64_t> last_number;
};

/// Identifies one draw of accounts.
struct DrawKey {
  std::uint64_t seed = 0;
  std::uint64_t position = 0;
};

/// How far a draw has come.
struct DrawProgress {
  /// The number after which the next page starts. It is empty once the draw is finished.
  std::optional<std::uint64_t> cursor;
  /// The chance, in thousandths, that the draw had of going on after its first page.
  std::uint32_t chance = 0;
};

/// Stores random draws of accounts, in the tables `draw_probes`, `draws` and `drawn_accounts`, so
/// that a seed gives the same accounts in every run.
class DrawTable {
 public:
  /// An account is in the draws of every size above its rank, which is counted in these parts.
  static constexpr std::uint64_t rank_parts = 1'000'000;

  explicit DrawTable(Store& store) : database_(store.database()) {}

  /// Returns the seed's probes in the order of their starts.
  std::vector<DrawProbe> probes(std::uint64_t seed);
  void add_probe(std::uint64_t seed, const DrawProbe& probe);

  /// Returns nothing if the draw has not been begun.
  std::optional<DrawProgress> progress(DrawKey draw);
  bool is_finished(DrawKey draw);
  void set_progress(DrawKey draw, const DrawProgress& progress, Timestamp now);

  void add_account(DrawKey draw, Node node, std::uint64_t rank);
  void remove_account(DrawKey draw, const std::string& id);
  /// Returns the accounts whose rank is below `size`, lowest first.
  std::vector<Node> accounts(DrawKey draw, std::uint64_t size);

 private:
  Database& database_;
};

}  // namespace wormpath
