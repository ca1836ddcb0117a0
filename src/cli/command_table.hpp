// Lists every command with its flags, for the parser.
#pragma once

#include <vector>

#include "cli/flags.hpp"
#include "cli/settings.hpp"

namespace wormpath::cli {

struct Command {
  const char* name;
  void (*run)(Invocation&);
  const char* purpose;
  const char* examples;  ///< The text at the foot of the command's --help.
  Flags flags;
};

/// Returns the commands in the order of --help. Their flags write to `s`, which must outlive them.
std::vector<Command> define_commands(Settings& s);

}  // namespace wormpath::cli
