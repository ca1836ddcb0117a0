#include "cli/study_options.hpp"

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "cli/call_options.hpp"
#include "cli/input_flags.hpp"
#include "wormpath/group_input.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

void check_group_arguments(const Settings& settings) {
  const std::vector<std::string>& groups = settings.groups;
  if (groups.size() > 2) {
    throw Error(
        ErrorKind::usage,
        "a study takes at most two groups, and each is a file of names or the address of a "
        "list. For more groups, put them in one table and name their column with --group-by");
  }
  if (std::ranges::count(groups, "") > 0) throw Error(ErrorKind::usage, "GROUP must not be empty");
  if (!settings.group_by.empty() && groups.size() != 1)
    throw Error(ErrorKind::usage, "--group-by takes its column from one file; name exactly one");
}

/// Of two files, each takes one of two values of --columns, and only a workbook takes --sheet.
FileLayout layout_of_group(FileLayout layout, const Settings& settings, std::size_t group) {
  const std::vector<std::string> files = question_files(settings);
  if (files.size() < 2) return layout;
  if (layout.columns.size() == 2) layout.columns = {layout.columns[group]};
  if (!is_named_as_workbook(files[group]) && is_named_as_workbook(files[1 - group]))
    layout.sheet.clear();
  return layout;
}

std::vector<StudyGroup> read_groups(const Settings& settings, Console& console) {
  const std::vector<std::string>& arguments = settings.groups;
  const FileLayout layout = file_layout(settings, console);
  if (!settings.group_by.empty()) return read_roster(arguments[0], settings.group_by, layout);
  std::vector<StudyGroup> groups;
  groups.reserve(arguments.size());
  for (const std::string& argument : arguments)
    groups.push_back(read_group(argument, layout_of_group(layout, settings, groups.size())));
  // Files of one name in two folders are told apart by their paths.
  if (groups.size() == 2 && !groups[0].label.empty() && groups[0].label == groups[1].label) {
    for (std::size_t group = 0; group < 2; ++group)
      groups[group].label = arguments[0] == arguments[1] ? "" : printable(arguments[group]);
  }
  return groups;
}

}  // namespace

StudyCall study_call(const Settings& settings, Console& console) {
  check_group_arguments(settings);
  return {.groups = read_groups(settings, console),
          .pairing = settings.group_by.empty() ? GroupPairing::first_to_second
                                               : GroupPairing::each_with_each,
          .precision = settings.precision,
          .pairs = settings.study_pairs,
          .min_follows = settings.min_follows.value_or(0),
          .min_followers = settings.min_followers.value_or(0),
          .avoid = avoidance(settings, console),
          .random_seed = settings.random_seed};
}

}  // namespace wormpath::cli
