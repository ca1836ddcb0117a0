#include "session.hpp"

#include <algorithm>
#include <utility>

#include "wormpath/facts.hpp"

namespace wormpath::python {

template <class Work>
auto Session::run(const Work& work) {
  const py::gil_scoped_release unlocked;
  try {
    auto result = work();
    source_->pause();
    watcher_.note(source_->spend());
    watcher_.end_of_work(true);
    return result;
  } catch (...) {
    if (source_) watcher_.note(source_->spend());
    watcher_.end_of_work(false);
    throw;
  }
}

Session::Session(py::handle on_notice, py::handle on_progress, const Opener& open,
                 NetworkOptions options, std::optional<Edges> reading, bool keeps_lists)
    : watcher_(on_notice, on_progress) {
  watcher_.attach(options);
  run([&] {
    source_ = open(watcher_);
    network_ = std::make_unique<Network>(*source_, options);
    return true;
  });
  const OracleTraits traits = source_->traits();
  if (source_->facts() != nullptr) reading = source_->facts()->paired();
  circumstances_ = {.traits = traits,
                    .reading = traits.directed ? Edges::directed : reading,
                    .keeps_lists = keeps_lists,
                    .spell = as_keyword};
}

std::vector<Resolved> Session::avoid(const std::vector<std::string>& names) {
  return run([&] {
    network_->stop_avoiding();
    circumstances_.avoids = !names.empty();
    std::vector<Resolved> results =
        names.empty() ? std::vector<Resolved>() : network_->avoid(names);
    // A graph hands out a number for any id.
    for (Resolved& each : results) {
      if (each.node && *each.node >= circumstances_.traits.node_count.value_or(unlimited))
        each.node.reset();
    }
    return results;
  });
}

std::optional<Node> Session::known_as(const std::string& name) {
  return run([&] { return source_->resolve({.names = {&name, 1}, .allowance = 0}).front().node; });
}

Results Session::route(std::vector<Inquiry> inquiries, const Question& question,
                       const BatchOptions& options) {
  Results results{.inquiries = std::move(inquiries), .circumstances = circumstances_};
  results.answers.reserve(results.inquiries.size());
  const std::uint64_t spent = source_->spend().requests;
  results.report = run([&] {
    if (!router_ || router_->first != question) {
      router_.emplace(question, Router(*network_, {.method = question.method,
                                                   .max_error = question.max_error,
                                                   .all_paths = question.all_paths,
                                                   .max_paths = question.max_paths}));
    }
    return router_->second.route_batch(
        results.inquiries,
        [&](std::size_t, const Answer& answer) { results.answers.push_back(answer); }, options);
  });
  results.circumstances.all_paths = question.all_paths;
  results.circumstances.has_max_error = question.max_error.has_value();
  results.circumstances.proof_was_too_dear = options.budget == source_->spend().requests - spent &&
                                             question.method == Method::automatic &&
                                             !question.max_error;
  look_up_people(results);
  return results;
}

Person Session::person(Node node) {
  return {source_->id(node), source_->name(node), source_->is_discreet(node),
          source_->profile_url(node)};
}

// Earlier results may be read by other threads, so their table is added to only under the GIL.
void Session::look_up_people(Results& results) {
  if (std::exchange(people_as_of_, source_->spend().requests) != source_->spend().requests)
    people_ = std::make_shared<People>();
  people_->merge(run([&] {
    People added;
    const auto add = [&](Node node) {
      if (!people_->contains(node)) added.try_emplace(node);
    };
    for (const Answer& answer : results.answers) {
      std::ranges::for_each(answer.path, add);
      if (answer.obstacle_list) add(answer.obstacle_list->node);
      if (!answer.all) continue;
      for (const std::vector<Node>& path : answer.all->paths) std::ranges::for_each(path, add);
      for (const PathSet::Waypoint& waypoint : shown_waypoints(*answer.all)) add(waypoint.node);
    }
    std::vector<Node> unnamed;
    for (const auto& [node, unknown] : added) {
      if (source_->lacks_name(node)) unnamed.push_back(node);
    }
    source_->fetch_profiles(unnamed);
    for (auto& [node, described] : added) described = person(node);
    return added;
  }));
  results.people = people_;
}

CoreReport Session::grow_core(const CoreOptions& options) {
  return run([&] { return network_->grow_core(options); });
}

IndexReport Session::build_index() {
  return run([&] { return network_->build_index(); });
}

std::pair<Neighborhood, Subgraph> Session::around(const AroundOptions& options) {
  return run([&] {
    Neighborhood found = network_->around(options);
    std::vector<Node> unnamed;
    for (const Neighborhood::Member& member : found.members) {
      if (found.stop == Stop::none && source_->lacks_name(member.node))
        unnamed.push_back(member.node);
    }
    source_->fetch_profiles(unnamed);
    Subgraph graph{.edges = std::move(found.edges)};
    for (const auto& [node, hops, ring, state] : found.members)
      graph.members.push_back({person(node), ring, state, hops});
    return std::pair(std::move(found), std::move(graph));
  });
}

Subgraph Session::known(bool core_only) {
  return run([&] {
    KnownGraph known = network_->known_graph(core_only);
    Subgraph graph{.edges = std::move(known.edges)};
    for (const auto& [node, ring, state] : known.members)
      graph.members.push_back({person(node), ring, state, std::nullopt});
    return graph;
  });
}

std::pair<Census, std::optional<StoreReport>> Session::status(bool exact) {
  return run([&] { return std::pair(network_->census(exact), source_->store_report()); });
}

bool Session::forget(const std::string& name) {
  return run([&] { return source_->forget_node(name); });
}

Stop Session::finish() {
  return run([&] { return source_->finish(); });
}

}  // namespace wormpath::python
