#include "cli/commands.hpp"
#include "cli/findings.hpp"
#include "store/forget.hpp"

namespace wormpath::cli {

Exit forget_command(Run& run) {
  if (run.settings.api.empty())
    throw Error(ErrorKind::usage, "forget works on an API's store; for a graph, edit its file");
  run.show_spend = false;
  run.open(true);
  ApiSession& session = run.api()->session();
  const Database& database = session.store.database();
  if (database.path().empty() || !database.writable()) {
    throw Error(ErrorKind::usage,
                fmt::format("there is no writable store at {}; check --api, --base-url and --store",
                            session.store_file));
  }
  const TypedName name = session.endpoint->names().read(run.settings.node);
  if (name.kind == TypedName::Kind::impossible) {
    throw Error(ErrorKind::usage, fmt::format("{} cannot be a name or id on {}",
                                              excerpt(run.settings.node), session.config().name));
  }
  const bool is_name = name.kind == TypedName::Kind::handle && session.config().node.name;
  auto node = is_name ? session.nodes.find_name(name.text, session.config().names.ignore_case)
                      : session.nodes.find_id(name.text);
  if (const auto lookup = session.nodes.find_lookup(name.text);
      !node && lookup && name.kind == TypedName::Kind::handle)
    node = lookup->node;
  if (const auto shown = session.node_shown_as(name.text)) node = shown;
  const std::uint64_t mentions =
      forget_node(session.store, session.nodes, session.lists, node,
                  is_name ? NodeRecord{.name = name.text} : NodeRecord{name.text});

  Findings findings;
  findings.flag("was_stored", node.has_value());
  findings.number("lists_changed", mentions);
  if (node) {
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
