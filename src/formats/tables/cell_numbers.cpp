#include "formats/tables/cell_numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>

#include "text/characters.hpp"

namespace wormpath {
namespace {

/// A double holds every whole number below this one, which is 2 to the power of 53.
constexpr double first_inexact_integer = 9007199254740992.0;

}  // namespace

bool is_date_format(std::string_view code) {
  const std::string lower = ascii_lowercase(code);
  for (std::size_t at = 0; at < lower.size(); ++at) {
    const char symbol = lower[at];
    if (symbol == '"' || symbol == '[') {  // Literal text, a color or a locale follows.
      at = std::min(lower.find(symbol == '"' ? '"' : ']', at + 1), lower.size());
    } else if (symbol == '\\' || symbol == '_' || symbol == '*') {
      ++at;
    } else if (std::string_view("ymdhs").find(symbol) != std::string_view::npos) {
      return true;
    }
  }
  return false;
}

bool is_built_in_date_format(int id) {
  // The formats from 27 to 36 and from 50 to 58 are East Asian dates.
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
         (id >= 50 && id <= 58);
}

std::string date_text(double days, Workbook::Epoch epoch) {
  namespace chrono = std::chrono;
  constexpr double days_until_year_10000 = 2'958'466;
  if (days < 0 || days >= days_until_year_10000) return number_text(days);
  // Excel counts 29 February 1900, which did not exist, as day 60.
  const chrono::sys_days start = epoch == Workbook::Epoch::year_1904
                                     ? chrono::year(1904) / 1 / 1
                                     : chrono::year(1899) / 12 / (days < 60 ? 31 : 30);
  const chrono::seconds elapsed(std::llround(days * 86'400));
  const chrono::days whole_days = chrono::floor<chrono::days>(elapsed);
  const chrono::year_month_day date(start + whole_days);
  const chrono::hh_mm_ss time(elapsed - whole_days);
  std::string text =
      fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()),
                  static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  if (elapsed == whole_days) return text;
  return text + fmt::format("T{:02}:{:02}:{:02}", time.hours().count(), time.minutes().count(),
                            time.seconds().count());
}

std::string number_text(double number) {
  // Long ids stay whole numbers, so that their column is recognized and then refused as rounded.
  constexpr double longest_id = 1e30;
  if (number == 0) return "0";
  return std::abs(number) < longest_id && number == std::trunc(number)
             ? fmt::format("{:.0f}", number)
             : fmt::to_string(number);
}

bool spells_whole_number(std::string_view text) {
  const auto starts_with_fullwidth_digit = [&] {
    return text.substr(0, 3) >= "\uff10" && text.substr(0, 3) <= "\uff19" && text.size() >= 3;
  };
  if (starts_with_fullwidth_digit()) {
    while (starts_with_fullwidth_digit()) text.remove_prefix(3);
    return text.empty();
  }
  const std::size_t digits = text.find_first_not_of("0123456789");
  if (digits == 0 || digits > 3) return false;
  text.remove_prefix(digits);
  for (const std::string_view separator : {",", ".", " ", "'", "\u00a0", "\u202f"}) {
    std::string_view rest = text;
    while (rest.size() >= separator.size() + 3 && rest.starts_with(separator) &&
           is_integer(rest.substr(separator.size(), 3))) {
      rest.remove_prefix(separator.size() + 3);
    }
    if (rest.empty()) return true;
  }
  return false;
}

bool may_be_rounded(double number) {
  const double size = std::abs(number);
  return size >= first_inexact_integer || (size >= 1e15 && std::fmod(size, 10) == 0);
}

}  // namespace wormpath
