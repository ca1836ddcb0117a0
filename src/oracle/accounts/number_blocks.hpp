#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "store/draw_table.hpp"

namespace wormpath {

/// No account has a higher number than this.
inline constexpr std::uint64_t highest_account_number = std::uint64_t{1} << 62;

/// The account numbers above `start`, up to and including `end`.
struct NumberBlock {
  std::uint64_t start = 0;
  std::uint64_t end = 0;
};

/// Divides a service's account numbers into blocks of about one page of accounts each, for
/// AccountDrawer. It estimates the density of accounts from a few sample pages ("probes"), and says
/// where to take the next one.
///
/// Every account lies in exactly one block, so choosing a block at random gives all accounts the
/// same chance whatever the estimate is. A poor estimate only makes draws uneven in size and cost.
class NumberBlocks {
 public:
  /// `probes` must be in the order of their starts. `page_size` is the size that was asked for.
  NumberBlocks(std::span<const DrawProbe> probes, std::uint64_t page_size);

  /// Returns the start of the next probe, or nothing if there are enough. The other functions may
  /// be used only once there are enough.
  std::optional<std::uint64_t> next_probe() const { return next_probe_; }

  std::uint64_t count() const;
  NumberBlock block(std::uint64_t index) const;
  /// Returns an estimate of the number of accounts in all blocks together.
  double accounts() const;

 private:
  /// A range of numbers that one probe has covered, or that lies between two probes.
  struct Stretch {
    NumberBlock range;
    /// The lower and the higher density of the probes on its two sides, in accounts a number.
    double low_density = 0;
    double high_density = 0;
    /// Where to probe to learn more about it. It is empty if a probe has covered it.
    std::optional<std::uint64_t> probe_at;
    /// Whether it must be probed, because the probe before it says little about its density.
    bool is_unknown = false;

    double width() const { return static_cast<double>(range.end - range.start); }
  };

  std::optional<std::uint64_t> most_useful_probe() const;
  std::uint64_t block_width(const Stretch& stretch) const;
  std::uint64_t blocks_in(const Stretch& stretch) const;

  std::vector<Stretch> stretches_;
  double page_accounts_ = 1;  ///< The most accounts that a probe has held.
  std::optional<std::uint64_t> next_probe_;
};

}  // namespace wormpath
