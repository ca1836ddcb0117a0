#include "formats/missing_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "wormpath/text.hpp"

namespace wormpath {

bool is_missing_word(std::string_view text) {
  constexpr std::array<std::string_view, 14> words{"NA",   "N/A",  "n/a",  "<NA>",  "NaN",
                                                   "nan",  "NAN",  "-nan", "NaT",   "NULL",
                                                   "null", "None", "\\N",  "(null)"};
  return text.size() <= words.back().size() && std::ranges::find(words, text) != words.end();
}

bool MissingValues::is_real_name(std::string_view text) const {
  return std::ranges::find(real_names_, text) != real_names_.end();
}

bool MissingValues::note(const Field& cell, std::size_t row_number) {
  if (!cell.text.empty() && (!is_missing_word(cell.text) || is_real_name(cell.text))) return false;
  const bool quoted = cell.quoted && !cell.text.empty();
  auto tally = std::ranges::find_if(
      tallies_, [&](const Tally& each) { return each.word == cell.text && each.quoted == quoted; });
  if (tally == tallies_.end())
    tally = tallies_.insert(tally, {std::string(cell.text), quoted, row_number});
  ++tally->count;
  if (!quoted) ++count_;
  return !quoted;
}

void MissingValues::report(const Table& table, std::string_view effect) const {
  if (!warn_) return;
  std::string kinds;
  std::string advice;
  std::size_t first_row = 0;
  for (const Tally& tally : tallies_) {
    if (tally.quoted) {
      // Only formats that consist of lines have quotes that the user can see.
      if (table.facts().unit != "line") continue;
      warn_(table.located(
          tally.first_row,
          fmt::format("{} is in quotes, so it is read as a name, in {}; remove the quotes if it is "
                      "a missing value",
                      excerpt(tally.word), counted(tally.count, "cell"))));
      continue;
    }
    if (kinds.empty()) first_row = tally.first_row;
    kinds += fmt::format("{}{} {}", kinds.empty() ? "" : ", ", with_commas(tally.count),
                         tally.word.empty() ? "empty" : tally.word);
    if (advice.empty() && !tally.word.empty())
      advice = fmt::format("; if {0} is a name, pass --real-name '{0}'", tally.word);
  }
  if (count_ > 0) {
    warn_(table.located(first_row,
                        fmt::format("{} ({}), the first one here; {}{}",
                                    counted(count_, "missing value"), kinds, effect, advice)));
  }
}

}  // namespace wormpath
