#include "wormpath/group_input.hpp"

#include <filesystem>
#include <system_error>
#include <utility>

#include "formats/roster.hpp"
#include "text/characters.hpp"
#include "wormpath/batch_input.hpp"

namespace wormpath {
namespace {

/// Returns the name of a file without its folder, its packing and its format, as "left" is of
/// "lists/left.csv.gz". A pipe has no useful name, so the result is then empty.
std::string label_of_file(const std::string& path) {
  if (path == "-" || path.starts_with("/dev/fd/") || path == "/dev/stdin") return "";
  std::filesystem::path name = std::filesystem::path(path).filename();
  const std::string packing = ascii_lowercase(name.extension().string());
  if (packing == ".gz" || packing == ".xz" || packing == ".bz2" || packing == ".zst" ||
      packing == ".zip")
    name = name.stem();
  return printable(name.stem().string());
}

}  // namespace

bool looks_like_address(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == text.npos || slash == 0 || slash + 1 == text.size() ||
      text.find_first_of(" \t\r\n") != text.npos)
    return false;
  const std::string head = ascii_lowercase(text.substr(0, slash));
  if (head.front() == '.' ||
      head.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789+-.:") != head.npos)
    return false;
  return head.ends_with(':') ? text[slash + 1] == '/' : head.find('.') != head.npos;
}

bool is_list_address(const std::string& argument) {
  std::error_code ignored;
  return looks_like_address(argument) &&
         !std::filesystem::exists(argument.substr(0, argument.find('/')), ignored);
}

StudyGroup read_group(const std::string& path, const FileLayout& layout) {
  if (!layout.bytes && !layout.table && is_list_address(path)) return {.address = path};
  BatchInput input = read_name_input(path, layout);
  if (input.names.empty()) {
    throw Error(ErrorKind::input_file, (path == "-" ? "standard input" : path) +
                                           ": a group needs at least one name, one on each line");
  }
  return {.label = label_of_file(path),
          .names = std::move(input.names),
          .recorded = std::move(input.recorded)};
}

std::vector<StudyGroup> read_roster(const std::string& path, const std::string& group_by,
                                    const FileLayout& layout) {
  if (trim_blanks(group_by).empty())
    throw Error(ErrorKind::usage, "$(group_by) takes the heading or the number of a column");
  if (!layout.bytes && !layout.table && is_list_address(path)) {
    throw Error(ErrorKind::usage,
                "a list on the service has no columns; leave out $(group_by), or give a table");
  }
  ReadOptions options = read_options_for(layout);
  options.group_by = group_by;
  return read_roster_table(path, options, Session::max_names);
}

std::vector<std::string> read_headings(const std::string& path, const FileLayout& layout) {
  return read_table_headings(path, read_options_for(layout));
}

}  // namespace wormpath
