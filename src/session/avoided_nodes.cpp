#include "session/avoided_nodes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "session/limits.hpp"
#include "session/recorded_ids.hpp"
#include "wormpath/text.hpp"

namespace wormpath {

AvoidedNodes::AvoidedNodes(Call& call, const Avoidance& avoidance)
    : call_(call), avoidance_(avoidance) {
  check_name_count("avoid", avoidance.names.size() + avoidance.if_found.size());
  if (std::ranges::count(avoidance.names, "") > 0)
    throw Error(ErrorKind::usage, "$(avoid) needs a name, and was given an empty one");
  record_avoided({});
  // Only a command line holds these names, and its length is limited.
  if (!call.session.options.command.empty()) {
    for (const std::string& name : avoidance.names) call.provenance.note_name(name);
  }
}

void AvoidedNodes::record_avoided(const std::vector<bool>& is_unknown) {
  std::vector<std::string> avoided;
  std::size_t position = 0;
  for (const auto* names : {&avoidance_.names, &avoidance_.if_found}) {
    for (const std::string& name : *names) {
      if (is_unknown.empty() || !is_unknown[position++]) avoided.push_back(name);
    }
  }
  call_.provenance.set_avoided(std::move(avoided));
}

AvoidedNodes::~AvoidedNodes() {
  if (network_ != nullptr) network_->stop_avoiding();
}

Stop AvoidedNodes::apply(std::span<const std::string> ends) {
  if (avoidance_.empty()) return Stop::none;
  std::vector<std::string> names = avoidance_.names;
  std::ranges::move(texts_to_look_up(call_, avoidance_.if_found, avoidance_.recorded),
                    std::back_inserter(names));
  network_ = &call_.source().network();
  const std::vector<Resolved> lookups = network_->avoid(names);
  if (const Stop stop = check_lookups(names, lookups); stop != Stop::none) {
    call_.note_stop(stop);
    call_.set_outcome(Outcome::unfinished);
    call_.notifier.notice("Nothing is answered until all the names to avoid have been looked up.");
    return stop;
  }
  check_ends(ends, std::span(lookups).first(avoidance_.names.size()));
  return Stop::none;
}

Stop AvoidedNodes::check_lookups(std::span<const std::string> names,
                                 std::span<const Resolved> lookups) {
  const Graph* graph = call_.source().graph();
  std::vector<std::string> unknown;
  std::vector<bool> is_unknown(lookups.size());
  for (std::size_t i = 0; i < lookups.size(); ++i) {
    const Resolved& lookup = lookups[i];
    // A graph gives a number to any id, because on an API it would take a request to tell.
    if (lookup.node && (graph == nullptr || *lookup.node < graph->node_count())) continue;
    if (lookup.stop == Stop::offline) {
      call_.notifier.warn(
          fmt::format("The store does not know the name {}, but may have that node under another. "
                      "Avoid it by its id, or leave it out.",
                      excerpt(names[i])));
    }
    if (lookup.stop != Stop::none) return lookup.stop;
    const bool is_required = i < avoidance_.names.size();
    // A graph refuses only a name that several nodes have. Skipping it would avoid none of them.
    if ((is_required || graph != nullptr) && !lookup.refusal.empty())
      throw Error(ErrorKind::usage, "$(avoid): " + call_.notifier.respell(lookup.refusal));
    if (is_required && !lookup.failed) {
      throw Error(ErrorKind::usage,
                  fmt::format("$(avoid) {} was not found, and so cannot be avoided; check the "
                              "spelling, or leave it out",
                              excerpt(names[i])));
    }
    if (lookup.failed && lookup.obstacle == ListState::failed && lookup.refusal.empty()) {
      call_.note_failure("the API keeps failing on " + excerpt(names[i]));
      return Stop::unavailable;
    }
    unknown.push_back(names[i]);
    is_unknown[i] = true;
  }
  if (!unknown.empty()) {
    record_avoided(is_unknown);
    call_.notifier.warn(
        fmt::format("Not found, and so not avoided: {}{}.", excerpt(unknown.front()),
                    unknown.size() > 1 ? " and " + counted(unknown.size() - 1, "other") : ""));
  }
  return Stop::none;
}

void AvoidedNodes::check_ends(std::span<const std::string> ends,
                              std::span<const Resolved> required) {
  const std::vector<Resolved> nodes =
      call_.source().oracle().resolve({.names = ends, .allowance = 0});
  for (std::size_t i = 0; i < ends.size(); ++i) {
    if (nodes[i].node && std::ranges::count(required, nodes[i].node, &Resolved::node) > 0) {
      throw Error(ErrorKind::usage,
                  fmt::format("{} is both asked about and avoided; leave it out of $(avoid)",
                              excerpt(ends[i])));
    }
  }
}

}  // namespace wormpath
