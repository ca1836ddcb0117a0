#include "oracle/accounts/number_blocks.hpp"

#include <algorithm>
#include <cmath>

#include "base/require.hpp"

namespace wormpath {
namespace {

// Until the end of the numbers is found, each probe lies this many times further out.
constexpr std::uint64_t probe_growth = 8;
constexpr std::size_t most_probes = 64;
// A stretch is probed while the uncertainty of its accounts exceeds this share of all accounts.
constexpr double tolerated_share = 1.0 / 64;
// Even between probes of equal density, this share of a stretch's accounts counts as uncertain.
constexpr double least_uncertainty = 0.1;
// A probe of a lower density may have begun in a long gap.
constexpr double sparse_density = 0.25;

double density_of(const DrawProbe& probe) {
  if (!probe.last_number) return 0;
  return static_cast<double>(probe.accounts) /
         static_cast<double>(*probe.last_number - probe.start);
}

/// Whether the page directly after this one would show more than a probe further on. That is so if
/// this page may be the last or may have crossed a gap, unless it directly follows another itself.
bool needs_next_page(const DrawProbe& probe, std::span<const DrawProbe> probes, double full_page) {
  return (static_cast<double>(probe.accounts) < full_page || density_of(probe) < sparse_density) &&
         std::ranges::none_of(
             probes, [&](const DrawProbe& other) { return other.last_number == probe.start; });
}

}  // namespace

NumberBlocks::NumberBlocks(std::span<const DrawProbe> probes, std::uint64_t page_size) {
  for (const DrawProbe& probe : probes)
    page_accounts_ = std::max(page_accounts_, static_cast<double>(probe.accounts));
  // A server may send smaller pages than were asked for, which shows only in a second page.
  const double full_page = probes.size() == 1 ? static_cast<double>(page_size) : page_accounts_;
  std::uint64_t covered = 0;
  const DrawProbe* previous = nullptr;
  for (const DrawProbe& probe : probes) {
    if (previous != nullptr && probe.start > covered) {
      const bool is_unknown = needs_next_page(*previous, probes, full_page);
      const double before = density_of(*previous);
      const double after = density_of(probe);
      stretches_.push_back({{covered, probe.start},
                            std::min(before, after),
                            std::max(before, after),
                            is_unknown ? covered : covered + (probe.start - covered) / 2,
                            is_unknown});
      covered = probe.start;
    }
    const std::uint64_t end =
        probe.last_number.value_or(probe.accounts > 0 ? highest_account_number : 0);
    if (end > covered) {
      const double density =
          static_cast<double>(probe.accounts) / static_cast<double>(end - probe.start);
      stretches_.push_back({{covered, end}, density, density});
      covered = end;
      previous = &probe;
    }
    if (probe.last_number) continue;
    if (probes.size() < most_probes) next_probe_ = most_useful_probe();
    return;
  }
  next_probe_ = covered;
  if (previous == nullptr || needs_next_page(*previous, probes, full_page)) return;
  // The distance is counted from the first page, since the numbers may begin far above zero.
  const std::uint64_t distance =
      std::max(covered - *probes.front().last_number, covered - previous->start);
  next_probe_ = covered + std::min(distance, (highest_account_number - covered) / probe_growth) *
                              probe_growth;
}

std::optional<std::uint64_t> NumberBlocks::most_useful_probe() const {
  double least_accounts = 0;
  for (const Stretch& stretch : stretches_) least_accounts += stretch.width() * stretch.low_density;
  double largest = least_accounts * tolerated_share;
  std::optional<std::uint64_t> best;
  for (const Stretch& stretch : stretches_) {
    if (stretch.is_unknown && stretch.width() > page_accounts_) return stretch.probe_at;
    const double uncertain_accounts =
        stretch.width() * (stretch.high_density - stretch.low_density * (1 - least_uncertainty));
    if (!stretch.probe_at || uncertain_accounts <= largest) continue;
    // Less than a page is worth a probe only at the end, where it would give many empty draws.
    const bool is_small = uncertain_accounts <= page_accounts_;
    if (is_small && stretch.low_density > 0) continue;
    largest = uncertain_accounts;
    best = is_small ? stretch.range.start : *stretch.probe_at;
  }
  return best;
}

// The higher density is assumed, because a block with too few accounts still takes one request.
std::uint64_t NumberBlocks::block_width(const Stretch& stretch) const {
  const std::uint64_t width = stretch.range.end - stretch.range.start;
  if (!stretch.probe_at) return width;
  const double pages = std::ceil(stretch.width() * stretch.high_density / page_accounts_);
  const auto blocks = std::max<std::uint64_t>(1, static_cast<std::uint64_t>(pages));
  return (width + blocks - 1) / blocks;
}

std::uint64_t NumberBlocks::blocks_in(const Stretch& stretch) const {
  return (stretch.range.end - stretch.range.start - 1) / block_width(stretch) + 1;
}

std::uint64_t NumberBlocks::count() const {
  std::uint64_t blocks = 0;
  for (const Stretch& stretch : stretches_) blocks += blocks_in(stretch);
  return blocks;
}

NumberBlock NumberBlocks::block(std::uint64_t index) const {
  auto stretch = stretches_.begin();
  for (; stretch != stretches_.end() && index >= blocks_in(*stretch); ++stretch)
    index -= blocks_in(*stretch);
  WORMPATH_REQUIRE(stretch != stretches_.end());
  const std::uint64_t start = stretch->range.start + index * block_width(*stretch);
  return {start, std::min(stretch->range.end, start + block_width(*stretch))};
}

double NumberBlocks::accounts() const {
  double accounts = 0;
  for (const Stretch& stretch : stretches_)
    accounts += stretch.width() * (stretch.low_density + stretch.high_density) / 2;
  return accounts;
}

}  // namespace wormpath
