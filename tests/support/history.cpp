#include "support/history.hpp"

#include <algorithm>

namespace wormpath::test {
namespace {

GraphPtr graph_from(std::size_t nodes, const std::set<std::pair<Node, Node>>& links, Edges edges) {
  Links all;
  for (std::size_t node = 0; node < nodes; ++node)
    all.emplace_back(std::to_string(node), std::to_string(node));
  for (const auto& [from, to] : links) all.emplace_back(std::to_string(from), std::to_string(to));
  return graph_of(all, edges);
}

void toggle(std::set<Node>& nodes, Node node) {
  if (!nodes.insert(node).second) nodes.erase(node);
}

}  // namespace

History::History(std::size_t nodes, std::uint64_t seed, const Clock& clock, Rules rules)
    : random_(seed), clock_(clock), rules_(rules), ids_(nodes), versions_(1) {
  for (const auto& [from, to] : random_links(nodes, nodes * 3 / 2, seed)) {
    if (from != to) versions_[0].links.emplace(std::stoi(from), std::stoi(to));
  }
}

GraphPtr History::graph() const {
  return graph_from(ids_.size(), versions_.back().links, Edges::directed);
}

void History::attach(mock::Server& server) {
  server_ = &server;
  for (Node node = 0; node < ids_.size(); ++node) {
    ids_[node] = server.id_of(node);
    all_names_.push_back(server.name_of(node));
  }
  versions_[0].names = all_names_;
}

void History::change() {
  const std::lock_guard lock(mutex_);
  Version next = versions_.back();
  versions_.back().until = clock_.wall();
  Version& version = versions_.emplace_back(std::move(next));
  const auto dice = random_() % 10;
  if (dice < 3 && rules_.renames) return change_name(version);
  dice < 8 ? change_link(version) : change_visibility(version);
}

void History::change_link(Version& version) {
  if (random_() % 2 == 0 && !version.links.empty()) {
    version.links.erase(
        std::next(version.links.begin(), static_cast<int>(random_() % version.links.size())));
  } else if (const Node from = any_node(), to = any_node(); from != to) {
    version.links.emplace(from, to);
    if (random_() % 2 == 0) version.links.emplace(to, from);
  }
  server_->set_graph(graph());
  // The mock's cursors are positions, unlike those of a real API, so a change must expire them.
  server_->expire_cursors();
}

// Half of the time, another account takes the name that has come free.
void History::change_name(Version& version) {
  const Node node = any_node();
  const Node successor = any_node();
  const std::string freed =
      std::exchange(version.names[node], "n" + std::to_string(all_names_.size()) + ".example");
  all_names_.push_back(version.names[node]);
  server_->rename(node, version.names[node]);
  if (successor == node || random_() % 2 == 0) return;
  Version next = version;
  version.until = clock_.wall();
  next.names[successor] = freed;
  versions_.push_back(std::move(next));
  server_->rename(successor, freed);
}

void History::change_visibility(Version& version) {
  std::set<Node>& marked = rules_.hiding && random_() % 2 == 0 ? version.hidden : version.gone;
  const Node node = !marked.empty() && random_() % 2 == 0 ? *marked.begin() : any_node();
  toggle(marked, node);
  server_->set_visibility(node, version.gone.contains(node)     ? mock::Visibility::gone
                                : version.hidden.contains(node) ? mock::Visibility::hidden
                                                                : mock::Visibility::visible);
  server_->expire_cursors();
}

std::string History::any_name() {
  return all_names_[random_() % all_names_.size()];
}

std::string History::missing_name() {
  const Version& now = versions_.back();
  if (!now.gone.empty() && random_() % 2 == 0)
    return now.names[*std::next(now.gone.begin(), static_cast<int>(random_() % now.gone.size()))];
  // Every dialect's names hold the node's number, and there is no node with a number this high.
  std::string name = versions_[0].names[random_() % 3];
  return name.insert(name.find_first_of("012"), "99");
}

bool History::seems_gone(const Version& version, Node node) const {
  return version.gone.contains(node) || (rules_.hidden_looks_gone && version.hidden.contains(node));
}

std::set<Node> History::nodes_named(Versions versions, const std::string& name) const {
  std::set<Node> nodes;
  for (const Version& version : rules_.former_names_redirect ? Versions(versions_) : versions) {
    const auto found = std::ranges::find(version.names, name);
    if (found != version.names.end())
      nodes.insert(static_cast<Node>(found - version.names.begin()));
  }
  return nodes;
}

bool History::was_missing(Versions versions, const std::string& name) const {
  return std::ranges::any_of(versions, [&](const Version& version) {
    return std::ranges::count(version.names, name) == 0 ||
           std::ranges::any_of(nodes_named(versions, name),
                               [&](Node node) { return seems_gone(version, node); });
  });
}

GraphPtr History::lasting_graph(Versions versions, Edges edges) const {
  std::set<Link> links = versions.back().links;
  for (const Version& version : versions) {
    std::erase_if(links, [&](const Link& link) {
      return !version.links.contains(link) || version.gone.contains(link.first) ||
             version.gone.contains(link.second);
    });
  }
  return graph_from(ids_.size(), links, edges);
}

bool History::was_edge(Versions versions, Node from, Node to, Edges edges) {
  const auto was_link = [&](Node a, Node b) {
    return std::ranges::any_of(versions, [&](const Version& version) {
      return version.links.contains({a, b}) && !version.gone.contains(a) &&
             !version.gone.contains(b);
    });
  };
  if (edges == Edges::directed) return was_link(from, to);
  return edges == Edges::mutual ? was_link(from, to) && was_link(to, from)
                                : was_link(from, to) || was_link(to, from);
}

testing::AssertionResult History::allows(const Inquiry& pair, const Answer& answer,
                                         const std::vector<std::string>& ids, Edges edges,
                                         WallTime since) const {
  const std::lock_guard lock(mutex_);
  const Versions versions(
      std::ranges::find_if(versions_, [&](const Version& each) { return each.until >= since; }),
      versions_.end());
  std::vector<Node> path;
  path.reserve(ids.size());
  for (const std::string& id : ids)
    path.push_back(static_cast<Node>(std::ranges::find(ids_, id) - ids_.begin()));
  const auto wrong = [&](const std::string& what) {
    return testing::AssertionFailure()
           << pair.source << " to " << pair.target << ": " << what << "; status "
           << static_cast<int>(answer.status) << ", path " << testing::PrintToString(path)
           << ", bound " << answer.lower_bound << ", " << versions.size() << " versions";
  };
  if (answer.status == Status::not_found) {
    return was_missing(versions, answer.source_missing ? pair.source : pair.target)
               ? testing::AssertionSuccess()
               : wrong("it was always there");
  }
  std::set<Node> sources = nodes_named(versions, pair.source);
  std::set<Node> targets = nodes_named(versions, pair.target);
  if (!path.empty()) {
    if (!sources.contains(path.front()) || !targets.contains(path.back()))
      return wrong("an end never had that name");
    sources = {path.front()};
    targets = {path.back()};
  }
  for (std::size_t i = 1; i < path.size(); ++i) {
    if (!was_edge(versions, path[i - 1], path[i], edges))
      return wrong("no edge led to " + std::to_string(path[i]));
  }
  // No path leads to a name that nobody ever had, so any bound holds for it.
  if ((answer.status == Status::undecided && answer.lower_bound == 0) ||
      std::ranges::count(all_names_, pair.source) == 0 ||
      std::ranges::count(all_names_, pair.target) == 0)
    return testing::AssertionSuccess();
  const GraphPtr lasting = lasting_graph(versions, edges);
  for (const Node source : sources) {
    const std::vector<int> hops = distances_from(*lasting, source);
    for (const Node target : targets) {
      if (hops[target] < 0 || (answer.status != Status::no_path &&
                               static_cast<int>(answer.lower_bound) <= hops[target]))
        return testing::AssertionSuccess();
    }
  }
  return wrong("a shorter path was there throughout");
}

}  // namespace wormpath::test
