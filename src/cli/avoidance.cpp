#include "cli/avoidance.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/name_list.hpp"
#include "text/characters.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {

Avoidance::Avoidance(Run& run) : run_(run), names_(run.settings.avoid) {
  const Settings& settings = run.settings;
  if (std::ranges::count(names_, "") > 0)
    throw Error(ErrorKind::usage, "--avoid needs a name, and was given an empty one");
  if (settings.avoid_file.empty()) return;
  if (settings.avoid_file == "-" && (settings.pairs_file == "-" || settings.graph == "-"))
    throw Error(ErrorKind::usage, "only one file can come from standard input");
  // Flags about a file's layout describe the main input, if there is one.
  const bool is_only_file = settings.pairs_file.empty() && settings.graph.empty();
  const ReadOptions given = run.read_options();
  for (std::string& name :
       read_names(settings.avoid_file, is_only_file ? given : ReadOptions{.notice = given.notice}))
    names_.push_back(std::move(name));
}

Stop Avoidance::apply(const std::vector<std::string>& ends) {
  if (names_.empty()) return Stop::none;
  const std::vector<Resolved> nodes = run_.network().avoid(names_);
  std::vector<std::string> unknown;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Resolved& node = nodes[i];
    // A graph hands out a number for any id, since it would take a request to tell.
    if (node.node && (run_.api() != nullptr || *node.node < run_.graph()->node_count())) continue;
    if (node.stop == Stop::offline) {
      run_.console.complain(
          fmt::format("The store does not know the name {}, but may have that node under another. "
                      "Avoid it by its id, or leave it out.",
                      excerpt(names_[i])));
    }
    if (node.stop != Stop::none) return node.stop;
    if (i < run_.settings.avoid.size() && (!node.failed || !node.refusal.empty())) {
      throw Error(ErrorKind::usage,
                  !node.refusal.empty()
                      ? "--avoid: " + node.refusal
                      : fmt::format("--avoid {} was not found; check the spelling, or leave it out",
                                    excerpt(names_[i])));
    }
    if (node.failed && node.obstacle == ListState::failed && node.refusal.empty())
      return Stop::unavailable;
    unknown.push_back(names_[i]);
  }
  if (!unknown.empty()) {
    run_.console.complain(
        fmt::format("Not found, and so not avoided: {}{}.", excerpt(unknown.front()),
                    unknown.size() > 1 ? " and " + counted(unknown.size() - 1, "other") : ""));
  }
  const std::vector<Resolved> end_nodes = run_.source().resolve({.names = ends, .allowance = 0});
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const auto typed = std::span(nodes).first(run_.settings.avoid.size());
    if (end_nodes[i].node && std::ranges::count(typed, end_nodes[i].node, &Resolved::node) > 0)
      throw Error(ErrorKind::usage,
                  fmt::format("{} is both asked about and avoided; leave it out of --avoid",
                              excerpt(ends[i])));
  }
  return Stop::none;
}

}  // namespace wormpath::cli
