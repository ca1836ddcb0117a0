// Decides which of a command's input files each flag such as --columns describes. Such a flag goes
// to the pairs or names if the command reads any, else to the graph, and else to --avoid-file.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cli/settings.hpp"

namespace wormpath::cli {

/// The files that a command can read, in the order in which they take the flags.
enum class InputFile : std::uint8_t { questions, graph, avoided };

/// Returns the paths of the files of pairs or names: that of a batch, or those of a study's groups.
std::vector<std::string> question_files(const Settings& settings);

bool is_named_as_workbook(const std::string& path);

/// Throws Error for a flag that describes a file which the command does not read, and if several
/// files are to come from standard input.
void check_input_flags(const Settings& settings);

/// Returns what the flags say about one file. It sets no callbacks.
FileLayout layout_of(InputFile file, const Settings& settings);

/// Returns the message of an error in `file`, with the flags that would reach that file.
std::string worded_for(InputFile file, const Settings& settings, const Error& error);
/// Returns a warning about `file`, with the flag for columns that would reach that file.
std::string warning_worded_for(InputFile file, const Settings& settings, std::string warning);

}  // namespace wormpath::cli
