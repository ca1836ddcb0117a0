#include "measures/amount.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/strings.hpp"
#include "wormpath/text.hpp"
#include "wormpath/types.hpp"

namespace wormpath {

std::uint64_t Amount::of(std::uint64_t whole) const {
  const double count = percent ? number * static_cast<double>(whole) / 100 + 1e-6 : number;
  return std::max<std::uint64_t>(1, static_cast<std::uint64_t>(count));
}

std::string Amount::text() const {
  return percent ? fmt::format("{}%", number) : with_commas(of(0));
}

Amount parse_amount(std::string_view text, std::string_view option, double highest_percent) {
  constexpr std::uint64_t too_large = std::uint64_t{1} << 53;  // A double cannot hold it exactly.
  if (text.ends_with('%')) {
    const double share = parse_number<double>(trim(text.substr(0, text.size() - 1))).value_or(0);
    if (share > 0 && share <= highest_percent) return {share, true};
  } else if (const auto count = parse_number<std::uint64_t>(text);
             count > 0U && count < too_large) {
    return {static_cast<double>(*count), false};
  }
  throw Error(
      ErrorKind::usage,
      fmt::format(
          "$({}) takes a whole number above zero, or a percentage up to {} such as 6%, not {}",
          option, highest_percent, excerpt(text)));
}

}  // namespace wormpath
