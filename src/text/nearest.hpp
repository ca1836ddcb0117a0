// Finds the closest valid spelling of a mistyped word, for suggestions in error messages.
#pragma once

#include <algorithm>
#include <numeric>
#include <string>
#include <string_view>
#include <vector>

namespace wormpath {

/// Returns the Levenshtein distance between two strings of bytes.
inline std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + static_cast<std::size_t>(letter != b[j - 1]);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

/// Returns the choice with the smallest edit distance from `typed`. `choices` must not be empty.
inline std::string nearest_choice(std::string_view typed, const std::vector<std::string>& choices) {
  constexpr std::size_t longest_compared = 100;
  return *std::ranges::min_element(choices, {}, [&](const std::string& choice) {
    return edit_distance(typed.substr(0, longest_compared), choice);
  });
}

}  // namespace wormpath
