// The program `wormpath`: parses the command line, runs the command, and exits with its code.
#include <fmt/format.h>

#include "cli/invocation.hpp"
#include "cli/parser.hpp"
#include "cli/signals.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

Outcome complain(std::string_view message) {
  print_error(fmt::format("wormpath: {}\n", printable(message)));
  return Outcome::bad_input;
}

Outcome execute(const Settings& settings) {
  Invocation run(settings);
  try {
    settings.run_command(run);
    return run.finish();
  } catch (const Error& error) {
    return run.fail(error);
  }
}

Outcome parse_and_execute(int argc, char** argv) {
  try {
    ignore_write_signals();
    exit_on_interrupt();
    const std::optional<Settings> settings = parse_command_line(argc, argv);
    return settings ? execute(*settings) : Outcome::done;
  } catch (const std::bad_alloc&) {
    return complain("out of memory; what was fetched is kept. Use a smaller graph or core");
  } catch (const std::exception& error) {
    return complain(error.what());
  }
}

}  // namespace
}  // namespace wormpath::cli

int main(int argc, char** argv) {
  const wormpath::Outcome outcome = wormpath::cli::parse_and_execute(argc, argv);
  wormpath::cli::drain_errors();
  return wormpath::exit_code_for(outcome);
}
