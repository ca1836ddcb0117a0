// Names the columns that a batch carries from its input to its output.
#include <fmt/format.h>

#include <set>
#include <string>
#include <vector>

#include "text/strings.hpp"
#include "wormpath/report.hpp"

namespace wormpath {
namespace {

/// Every column and field that an answer can have, so that a heading is renamed in the same way
/// whatever the format, the source and the answers are.
constexpr std::string_view answer_fields =
    "source target status path length lower_bound exact requests names reason cause best_known "
    "missing problem explanation in_the_way cut_off discreet as_of source_id target_id api "
    "waypoints paths paths_names path_count all_paths";

}  // namespace

std::vector<std::string> carried_headings(std::span<const std::string> input_headings) {
  const std::vector<std::string_view> fields = split(answer_fields, ' ');
  const std::set<std::string> reserved(fields.begin(), fields.end());
  std::vector<std::string> headings(input_headings.size());
  std::set<std::string> taken = reserved;
  // The headings that can stay as they are go first, so that no new heading displaces one of them.
  for (std::size_t i = 0; i < headings.size(); ++i) {
    const std::string& given = input_headings[i];
    if (!given.empty() && taken.insert(ascii_lowercase(given)).second) headings[i] = given;
  }
  for (std::size_t i = 0; i < headings.size(); ++i) {
    if (!headings[i].empty()) continue;
    const std::string& given = input_headings[i];
    const std::string stem = given.empty()                               ? "input"
                             : reserved.contains(ascii_lowercase(given)) ? "input_" + given
                                                                         : given;
    headings[i] = stem;
    for (int copy = 2; !taken.insert(ascii_lowercase(headings[i])).second; ++copy)
      headings[i] = fmt::format("{}_{}", stem, copy);
  }
  return headings;
}

}  // namespace wormpath
