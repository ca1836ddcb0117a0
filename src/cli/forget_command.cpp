#include "cli/commands.hpp"
#include "cli/findings.hpp"

namespace wormpath::cli {

Exit forget_command(Run& run) {
  if (run.settings.api.empty())
    throw Error(ErrorKind::usage, "forget works on an API's store; for a graph, edit its file");
  run.show_spend = false;
  run.open(true);
  const auto [name, was_stored, mentions] = run.api()->forget(run.settings.node);
  const bool is_name =
      name.kind == TypedName::Kind::handle && run.api()->endpoint().config().node.names_are_typed();

  Findings findings;
  findings.flag("was_stored", was_stored);
  findings.number("lists_changed", mentions);
  if (was_stored) {
    findings.line("Forgot",
                  fmt::format("{}: erased with its lists, and taken out of {}. It will stay out.",
                              name.text, counted(mentions, "other list")));
  } else {
    findings.line("Nothing",
                  fmt::format("was erased: no node in the store has the {} {}. Check the "
                              "spelling; one that turns up with it will be kept out.",
                              is_name ? "name" : "id", excerpt(name.text)));
  }
  findings.print_as(run.settings.format);
  return Exit::done;
}

}  // namespace wormpath::cli
