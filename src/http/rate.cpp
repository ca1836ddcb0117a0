#include "http/rate.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <optional>

#include "text/characters.hpp"
#include "text/strings.hpp"
#include "wormpath/types.hpp"

namespace wormpath {
namespace {

using namespace std::chrono_literals;

struct Unit {
  std::string_view symbol;
  std::string_view word;
  Duration length;
};

constexpr std::array<Unit, 8> units{{{"w", "week", 168h},
                                     {"d", "day", 24h},
                                     {"h", "hour", 1h},
                                     {"m", "minute", 1min},
                                     {"min", "minute", 1min},
                                     {"s", "second", 1s},
                                     {"sec", "second", 1s},
                                     {"ms", "millisecond", 1ms}}};

}  // namespace

std::optional<Duration> read_period(std::string_view text) {
  text = trim(text);
  if (text == "0") return Duration(0);
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789."));
  const std::string_view name = trim(text.substr(digits.size()));
  const auto count = digits.empty() ? 1.0 : parse_number<double>(digits);
  for (const Unit& unit : units) {
    if (name != unit.symbol && name != unit.word && name != std::string(unit.word) + "s") continue;
    constexpr Duration longest = 24h * 365 * 100;
    if (!count || *count * unit.length > longest) break;
    return std::chrono::round<Duration>(*count * unit.length);
  }
  return std::nullopt;
}

Duration parse_period(std::string_view text) {
  if (const auto period = read_period(text)) return *period;
  throw Error(
      ErrorKind::usage,
      fmt::format("{} is not a period; write a number and one of ms, s, m, h, d or w, as in 7d",
                  excerpt(text)));
}

Rate parse_rate(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto requests = parse_number<std::uint32_t>(trim(text.substr(0, slash)));
  const auto period = slash == text.npos ? std::nullopt : read_period(text.substr(slash + 1));
  if (!requests || *requests == 0 || !period || *period < 1ms) {
    throw Error(ErrorKind::usage,
                fmt::format("{} is not a rate; write requests/period with both above zero, as in "
                            "300/5m (the units are ms, s, m, h, d and w)",
                            excerpt(text)));
  }
  return {*requests, *period};
}

double seconds_under(const std::vector<Rate>& rates, double requests) {
  double seconds = 0;
  for (const Rate& rate : rates) {
    if (rate.later_pages_only) continue;
    const double full_windows = std::ceil(requests / static_cast<double>(rate.requests)) - 1;
    seconds = std::max(seconds, full_windows * std::chrono::duration<double>(rate.period).count());
  }
  return seconds;
}

std::string format_period(Duration period) {
  for (const Unit& unit : units) {
    if (period % unit.length == Duration(0))
      return fmt::format("{}{}", period / unit.length, unit.symbol);
  }
  return fmt::format("{}ms", std::chrono::duration<double, std::milli>(period).count());
}

std::string format_rate(const Rate& rate) {
  return fmt::format("{}/{}", rate.requests, format_period(rate.period));
}

Duration longest_period(const std::vector<Rate>& rates) {
  Duration longest{0};
  for (const Rate& rate : rates) longest = std::max(longest, rate.period);
  return longest;
}

}  // namespace wormpath
