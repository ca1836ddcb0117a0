#include "cli/program.hpp"

#include <fmt/format.h>

#include <map>

#include "cli/commands.hpp"
#include "cli/parser.hpp"
#include "cli/signals.hpp"
#include "store/sqlite.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

Exit complain(std::string_view message) {
  print_error(fmt::format("wormpath: {}\n", printable(message)));
  return Exit::bad_input;
}

Exit execute(const Settings& settings) {
  static const std::map<std::string, Exit (*)(Run&)> commands{
      {"core", core_command},     {"path", path_command},
      {"batch", batch_command},   {"status", status_command},
      {"probe", probe_command},   {"forget", forget_command},
      {"export", export_command}, {"experiment", experiment_command},
      {"around", around_command}};
  Run run(settings);
  try {
    return run.close(commands.at(settings.command)(run));
  } catch (const Error& error) {
    return run.abandon(error);
  }
}

Exit parse_and_execute(int argc, char** argv) {
  try {
    stop_counting_sqlite_memory();
    ignore_write_signals();
    exit_on_interrupt();
    const std::optional<Settings> settings = parse_command_line(argc, argv);
    return settings ? execute(*settings) : Exit::done;
  } catch (const std::bad_alloc&) {
    return complain("out of memory; what was fetched is kept. Use a smaller graph or core");
  } catch (const std::exception& error) {
    return complain(error.what());
  }
}

}  // namespace

Exit run_program(int argc, char** argv) {
  const Exit exit = parse_and_execute(argc, argv);
  drain_errors();
  return exit;
}

}  // namespace wormpath::cli
