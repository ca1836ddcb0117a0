#include "session/subgraphs.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "session/avoided_nodes.hpp"
#include "session/core_growth.hpp"
#include "session/forecasts.hpp"
#include "session/partial_lists.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

constexpr const char* non_people_omission =
    "Accounts that are not people, such as organizations, may be left out: batches do not list "
    "them.";

Subgraph empty_subgraph(OpenSource& source) {
  return {.circumstances = source.circumstances(), .origin = source.people().origin()};
}

/// Records why a neighborhood has no center, or throws Error if the name is at fault.
void explain_missing_center(Call& call, const std::string& center, const Neighborhood& found) {
  call.set_outcome(Outcome::unfinished);
  if (found.stop != Stop::none) return;
  if (!found.center.refusal.empty())
    throw Error(ErrorKind::usage, "center", call.notifier.respell(found.center.refusal));
  if (!found.center.failed)
    throw Error(ErrorKind::usage, "center", excerpt(center) + " was not found; check the spelling");
  if (found.center.obstacle == ListState::failed)
    return call.note_failure(excerpt(center) + " cannot be looked up: the API keeps failing on it");
  const std::string why = found.center.obstacle == ListState::partial
                              ? "it lives on another server, and this one has not met it; " +
                                    call.circumstances().ask_other_server("its own server")
                              : "it is private, or unknown to this server";
  call.notifier.warn(fmt::format("{} cannot be looked up: {}.", excerpt(center), why));
}

/// Returns a sentence for each reason why members' lists are not known in full, each after a space.
std::string explain_incomplete_lists(Call& call, const Neighborhood& found) {
  std::map<PartialCause, std::uint64_t> partial;
  std::map<ListState, std::uint64_t> states;
  for (const Neighborhood::Member& member : found.members) {
    if (member.state) ++states[*member.state];
    if (member.state == ListState::partial)
      ++partial[cause_of_partial_list(call.source(), {member.node})];
  }
  const Circumstances how = call.circumstances();
  std::string text;
  const auto add = [&](std::uint64_t nodes, const std::string& why) {
    if (nodes > 0) text += fmt::format(" For {}, {}.", counted(nodes, "node"), why);
  };
  add(states[ListState::hidden], "a list is hidden");
  add(states[ListState::failed], "the API keeps failing; try again later" + how.reopening_note());
  add(partial[PartialCause::capped], fmt::format("a list is capped; a higher {} reads it further{}",
                                                 how.spell("max_pages"), how.refetching_note()));
  add(partial[PartialCause::other_server],
      "the account lives on another server, and this one knows only some of its links");
  add(partial[PartialCause::incomplete], "the source gives only a part of a list");
  return text;
}

std::string describe_incomplete_lists(Call& call, const Neighborhood& found) {
  std::string text = "Missing: ";
  if (found.open_inside > 0) {
    text += fmt::format("whoever is reached only through {} whose lists are not known in full",
                        counted(found.open_inside, "node"));
  }
  if (found.open_at_edge > 0) {
    text += fmt::format("{}perhaps some edges of {} at the last hop",
                        found.open_inside > 0 ? ", and " : "", counted(found.open_at_edge, "node"));
  }
  return text + ". Their state is not \"complete\"." + explain_incomplete_lists(call, found);
}

std::vector<std::string> omissions_of(Call& call, const Neighborhood& found) {
  std::vector<std::string> sentences;
  if (found.open_inside + found.open_at_edge > 0)
    sentences.push_back(describe_incomplete_lists(call, found));
  if (found.naming_gone > 0) {
    sentences.push_back(
        fmt::format("Left out: somebody who is gone or private, in the lists of {}.",
                    counted(found.naming_gone, "node")));
  }
  if (call.source().oracle().traits().lists_omit_bystanders)
    sentences.emplace_back(non_people_omission);
  return sentences;
}

void fetch_member_names(Source& source, const Neighborhood& found) {
  std::vector<Node> unnamed;
  for (const Neighborhood::Member& member : found.members) {
    if (source.lacks_name(member.node)) unnamed.push_back(member.node);
  }
  source.fetch_profiles(unnamed);
}

}  // namespace

void fetch_neighborhood(Call& call, const std::string& center, const AroundCall& options,
                        NeighborhoodResult& result) {
  AvoidedNodes avoided(call, options.avoid);
  call.provenance.note_name(center);
  OpenSource& source = call.source();
  result.hops = options.hops;
  result.graph = empty_subgraph(source);
  result.graph.circumstances.avoids = !options.avoid.empty();
  // The center shows that the API works, if many of the names to avoid are not found.
  if (HttpOracle* api = source.api()) api->resolve({.allowance = 0, .upcoming = {&center, 1}});
  if (avoided.apply({&center, 1}) != Stop::none) return;

  LayerForecast forecast(call, options.hops);
  Neighborhood found = source.network().around(
      {.center = center, .hops = options.hops, .on_estimate = [&](const auto& layer) {
         forecast.add(layer);
       }});
  call.note_stop(found.stop);
  result.crawl_requests = found.requests;
  if (!found.center.node) return explain_missing_center(call, center, found);

  // After a stop, the next run's requests are better spent on the lists than on names.
  if (found.stop == Stop::none) fetch_member_names(source.oracle(), found);
  for (const auto& [node, hops, ring, state] : found.members)
    result.graph.members.push_back({source.people().read(node), ring, state, hops});
  result.complete = found.complete();
  result.omissions = omissions_of(call, found);
  result.graph.edges = std::move(found.edges);
  result.graph.edge_dates = std::move(found.edge_dates);

  for (const std::string& sentence : result.omissions) call.notifier.notice(sentence);
  call.note_fact_dates({found.as_of, found.newest_fact});
  call.report_fact_age();
  call.summary.neighborhood = {result.graph.members.size(), result.graph.edges.size(),
                               result.complete};
  if (!result.complete) call.set_outcome(Outcome::unfinished);
}

void read_known_graph(Call& call, const GraphCall& options, GraphResult& result) {
  check_core_request(call, options.core);
  const std::optional<CoreReport> core = grow_core_first(call, options.core, {});
  OpenSource& source = call.source();
  result.graph = empty_subgraph(source);
  if (core && core->stop != Stop::none) return;

  KnownGraph known = source.network().known_graph(options.part == GraphPart::core);
  result.graph.members.reserve(known.members.size());
  for (const auto& [node, ring, state] : known.members)
    result.graph.members.push_back({source.people().read(node), ring, state});
  result.graph.edges = std::move(known.edges);
  result.graph.edge_dates = std::move(known.edge_dates);
  for (const std::int64_t date : result.graph.edge_dates) {
    if (date != 0) call.note_fact_date(date);
  }
  if (!known.members.empty() && source.oracle().traits().lists_omit_bystanders)
    call.notifier.notice(non_people_omission);
}

}  // namespace wormpath
