#include "report/estimate_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace wormpath {
namespace {

constexpr int max_decimals = 15;
/// A number this close to a round one, in units of its last digit, differs only by arithmetic.
constexpr double rounding_slack = 1e-9;

/// Returns the fewest decimals at which the last digit is worth no more than `step`.
int decimals_for(double step) {
  const double decimals = std::ceil(-std::log10(step) - rounding_slack);
  return static_cast<int>(std::clamp<double>(decimals, 0, max_decimals));
}

std::string fixed(double number, int decimals) {
  const double scale = std::pow(10.0, decimals);
  // Adding zero turns a negative zero into a plain one.
  return fmt::format("{:.{}f}", std::round(number * scale) / scale + 0.0, decimals);
}

double rounded_up(double number, int decimals) {
  const double scale = std::pow(10.0, decimals);
  return std::ceil(number * scale - rounding_slack) / scale;
}

}  // namespace

EstimateText estimate_text(const Estimate& estimate, Quantity quantity, int least_decimals) {
  constexpr double least_steps_in_interval = 5;
  const bool is_share = quantity == Quantity::share;
  const double scale = is_share ? 100 : 1;
  const char* const unit = is_share ? "%" : "";
  const double value = scale * estimate.value;
  const double width = scale * (estimate.high - estimate.low);
  int decimals = width > 0 ? decimals_for(width / least_steps_in_interval) : is_share ? 1 : 2;
  if (is_share) {
    const double to_nearest_end = std::min(value, scale - value);
    if (to_nearest_end > rounding_slack || (value > 0 && value < 1)) {
      decimals = std::max(decimals, decimals_for(to_nearest_end));
    } else if (width <= 0) {
      decimals = 0;
    }
  } else {
    decimals = std::max(decimals, 1);
  }
  decimals = std::max(decimals, least_decimals);
  EstimateText text{fixed(value, decimals) + unit, ""};
  if (width > 0) {
    text.interval =
        fmt::format("{} to {}{}", fixed(-rounded_up(-scale * estimate.low, decimals), decimals),
                    fixed(rounded_up(scale * estimate.high, decimals), decimals), unit);
  }
  return text;
}

std::vector<EstimateText> share_column(std::span<const Estimate> shares) {
  const bool has_decimals = std::ranges::any_of(shares, [](const Estimate& share) {
    return estimate_text(share, Quantity::share).value.find('.') != std::string::npos;
  });
  std::vector<EstimateText> texts;
  texts.reserve(shares.size());
  for (const Estimate& share : shares)
    texts.push_back(estimate_text(share, Quantity::share, has_decimals ? 1 : 0));
  return texts;
}

std::string with_interval(const std::optional<Estimate>& estimate, Quantity quantity) {
  if (!estimate) return "unknown";
  const auto [value, interval] = estimate_text(*estimate, quantity);
  return interval.empty() ? value : fmt::format("{} ({})", value, interval);
}

std::string percent(double share) {
  return estimate_text({share, share, share}, Quantity::share).value;
}

std::string upper_limit_text(double limit, Quantity quantity) {
  const bool is_share = quantity == Quantity::share;
  const double number = is_share ? 100 * limit : limit;
  const int decimals = number > 0 ? decimals_for(number / 10) : 0;
  return fixed(rounded_up(number, decimals), decimals) + (is_share ? "%" : "");
}

}  // namespace wormpath
