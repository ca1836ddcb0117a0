#include "cli/input_flags.hpp"

#include <algorithm>
#include <array>

#include "wormpath/group_input.hpp"

namespace wormpath::cli {
namespace {

constexpr std::array input_files{InputFile::questions, InputFile::graph, InputFile::avoided};

std::vector<std::string> paths_of(InputFile file, const Settings& settings) {
  if (file == InputFile::questions) return question_files(settings);
  const std::string& path = file == InputFile::graph ? settings.graph : settings.avoid_file;
  return path.empty() ? std::vector<std::string>{} : std::vector{path};
}

InputFile main_input(const Settings& settings) {
  return !question_files(settings).empty() ? InputFile::questions
         : !settings.graph.empty()         ? InputFile::graph
                                           : InputFile::avoided;
}

/// A single column cannot be a graph's, so beside a graph it is that of --avoid-file.
InputFile file_of_columns(const Settings& settings) {
  const bool is_for_names = question_files(settings).empty() && !settings.avoid_file.empty() &&
                            settings.layout.columns.size() == 1;
  return is_for_names ? InputFile::avoided : main_input(settings);
}

/// --sheet describes the first file that is named as a workbook.
InputFile file_of_sheet(const Settings& settings) {
  for (const InputFile file : input_files) {
    const bool has_own_flag = file == InputFile::graph && !settings.graph_sheet.empty();
    if (!has_own_flag && std::ranges::any_of(paths_of(file, settings), is_named_as_workbook))
      return file;
  }
  return main_input(settings);
}

}  // namespace

std::vector<std::string> question_files(const Settings& settings) {
  if (!settings.pairs_file.empty()) return {settings.pairs_file};
  std::vector<std::string> files = settings.groups;
  std::erase_if(files, is_list_address);
  return files;
}

bool is_named_as_workbook(const std::string& path) {
  return path.find(".xls") != path.npos || path.find(".XLS") != path.npos;
}

void check_input_flags(const Settings& settings) {
  const auto refuse = [](const char* message) { throw Error(ErrorKind::usage, message); };
  if (settings.graph.empty() && (!settings.graph_columns.empty() || !settings.graph_sheet.empty()))
    refuse("--graph-columns and --graph-sheet go with --graph");
  if (settings.graph.empty() && !settings.nodes.empty()) refuse("--nodes goes with --graph");
  if (settings.nodes.empty() && !settings.node_columns.empty())
    refuse("--node-columns goes with --nodes");
  if (settings.graph == "-" && settings.pairs_file == "-")
    refuse("the graph and the pairs cannot both come from standard input");
  std::vector<std::string> paths = question_files(settings);
  paths.insert(paths.end(), {settings.graph, settings.nodes, settings.avoid_file});
  if (std::ranges::count(paths, "-") > 1) refuse("only one file can come from standard input");
  if (settings.avoid_file.empty() && !settings.avoid_columns.empty())
    refuse("--avoid-columns goes with --avoid-file");
  const FileLayout& layout = settings.layout;
  if (paths_of(main_input(settings), settings).empty() &&
      (!layout.columns.empty() || !layout.sheet.empty()))
    refuse("--columns and --sheet describe an input file, and this command reads none");
  if (!layout.columns.empty() &&
      layout_of(file_of_columns(settings), settings).columns != layout.columns)
    refuse("two flags give different columns for one file; leave out --columns");
}

FileLayout layout_of(InputFile file, const Settings& settings) {
  const FileLayout& flags = settings.layout;
  FileLayout layout = file == main_input(settings) ? flags : FileLayout{};
  layout.real_names = flags.real_names;
  layout.columns = file == file_of_columns(settings) ? flags.columns : std::vector<std::string>{};
  layout.sheet = file == file_of_sheet(settings) ? flags.sheet : "";
  if (file == InputFile::graph && !settings.graph_columns.empty())
    layout.columns = settings.graph_columns;
  if (file == InputFile::graph && !settings.graph_sheet.empty())
    layout.sheet = settings.graph_sheet;
  if (file == InputFile::avoided && !settings.avoid_columns.empty())
    layout.columns = settings.avoid_columns;
  return layout;
}

std::string worded_for(InputFile file, const Settings& settings, const Error& error) {
  const bool is_main = file == main_input(settings);
  const bool is_graph = file == InputFile::graph;
  bool names_flag_of_other_file = false;
  std::string message = error.worded([&](std::string_view option) -> std::string {
    if (option == "columns") {
      const bool has_own_flag =
          !(is_graph ? settings.graph_columns : settings.avoid_columns).empty();
      if (has_own_flag || !is_main || file != file_of_columns(settings))
        return is_graph ? "--graph-columns" : "--avoid-columns";
    } else if (option == "sheet" && file != file_of_sheet(settings)) {
      if (is_graph) return "--graph-sheet";
      names_flag_of_other_file = true;
    } else if (option == "header" || option == "no_header" || option == "delimiter" ||
               option == "encoding") {
      names_flag_of_other_file |= !is_main;
    }
    return Error::as_flag(option);
  });
  if (!names_flag_of_other_file) return message;
  return message + " (here that flag would describe " +
         (main_input(settings) == InputFile::graph ? "the graph"
          : settings.groups.empty()                ? "the pairs"
                                                   : "the groups") +
         ": mend this file instead)";
}

std::string warning_worded_for(InputFile file, const Settings& settings, std::string warning) {
  constexpr std::string_view general = "--columns";
  const std::string flag = worded_for(file, settings, Error(ErrorKind::input_file, "$(columns)"));
  for (std::size_t at = 0; (at = warning.find(general, at)) != warning.npos; at += flag.size())
    warning.replace(at, general.size(), flag);
  return warning;
}

}  // namespace wormpath::cli
