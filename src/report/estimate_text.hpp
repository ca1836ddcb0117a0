// Writes estimates and shares for people to read, with as many digits as their intervals justify.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "wormpath/router.hpp"

namespace wormpath {

/// What an estimate measures. A share, which lies between zero and one, is written in percent.
enum class Quantity : std::uint8_t { hops, share };

/// An estimate in words. The limits are rounded outwards, so the written interval contains the
/// computed one.
struct EstimateText {
  std::string value;     ///< Such as "3.71" or "62%".
  std::string interval;  ///< Such as "55 to 69%". It is empty if the value is known exactly.
};

/// A share that is neither zero nor one is never written as 0% or 100%.
EstimateText estimate_text(const Estimate& estimate, Quantity quantity, int least_decimals = 0);

/// Writes the shares of one column of a table. If any of them needs a decimal, all have one.
std::vector<EstimateText> share_column(std::span<const Estimate> shares);

/// Returns text such as "62% (55 to 69%)", or "unknown" if there is no estimate.
std::string with_interval(const std::optional<Estimate>& estimate, Quantity quantity);

/// Writes a share that is known exactly, as in "33.3%" or "0.004%".
std::string percent(double share);

/// Writes a positive limit with two significant digits, rounded up.
std::string upper_limit_text(double limit, Quantity quantity);

}  // namespace wormpath
