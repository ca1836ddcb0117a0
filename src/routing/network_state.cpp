#include "routing/network_state.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "routing/core/core_gen.hpp"
#include "base/stopwatch.hpp"
#include "text/characters.hpp"

namespace wormpath {

NetworkState::NetworkState(NodeOracle& oracle, NetworkOptions options)
    : lists(oracle), options_(std::move(options)) {
  if (oracle.archive() != nullptr && !lists.traits().directed) {
    saved_ = oracle.archive()->load_core();
  }
  if (saved_.members.empty()) saved_.random_seed = 1;
  core_size_ = saved_.members.size();
  for (const Node member : saved_.members) lists.admit(member);
}

CoreReport NetworkState::grow_core(const CoreOptions& options) {
  require_undirected("a core");
  if (options.size == 0) throw Error(ErrorKind::usage, "a core needs at least one node; raise $(core_size)");
  const std::uint64_t requests_before = lists.requests();
  SavedCore core{.random_seed = random_seed()};
  CoreReport report;
  report.stop = start_core(options.seed, core);
  core.members.resize(std::min(core.members.size(), options.size));
  if (report.stop == Stop::none) report.stop = fetch_members(core.members);
  if (report.stop == Stop::none) {
    // A crash costs no request, since members are replayed from their cached lists. Saving now and
    // then is for `status` and for inquiries beside a running crawl.
    Stopwatch since_save;
    report = extend_core(lists, core, options.size, [&] {
      if (lists.traits().remote && since_save.seconds() > 2) {
        save(core);
        since_save = {};
      }
      return checkpoint("core", core.members.size(), options.size);
    });
    save(core);
    core_size_ = core.members.size();
    rings_.reset();
    core_.reset();
    index_.reset();
  } else {
    report.inner = core_size_;
  }
  report.requests = lists.requests() - requests_before;
  return report;
}

Stop NetworkState::start_core(const std::string& seed, SavedCore& core) {
  if (seed.empty() && saved_.members.empty()) {
    throw Error(ErrorKind::usage, "there is no core to go on from; name a node to start at with $(seed)");
  }
  std::optional<Node> start;
  if (seed.empty()) {
    start = saved_.members.front();
  } else {
    const Resolved resolved = lists.resolve({&seed, 1}).front();
    if (resolved.stop != Stop::none) return resolved.stop;
    if (resolved.failed) return Stop::unavailable;
    start = resolved.node;
  }
  if (!saved_.members.empty() && start == saved_.members.front() &&
      core.random_seed == saved_.random_seed) {
    core = saved_;
    return Stop::none;
  }
  if (start) {
    if (const Stop stop = lists.fetch(Query{*start}); stop != Stop::none) return stop;
    if (lists.state({*start}) == ListState::failed) return Stop::unavailable;
  }
  if (!start || !can_join_core(lists.state({*start}))) {
    throw Error(ErrorKind::seed, fmt::format("the seed {} {}; choose another with $(seed)", excerpt(seed),
                              !start || lists.gone(*start) ? "does not exist" : "hides its list"));
  }
  if (!saved_.members.empty()) {
    notice("The saved core grew from another seed. A new one replaces it, reusing cached lists.");
  }
  core.members = {*start};
  return Stop::none;
}

Stop NetworkState::fetch_members(std::span<const Node> members) {
  // For a large core, one pass over the cache is faster than finding each list in it.
  constexpr std::size_t large_core = 30'000;
  if (members.size() > large_core) lists.load_cached();
  std::vector<Query> queries;
  queries.reserve(members.size());
  for (const Node member : members) queries.push_back({member});
  return lists.fetch(queries);
}

void NetworkState::save(const SavedCore& core) {
  const bool is_prefix =
      core.random_seed == saved_.random_seed && core.members.size() <= saved_.members.size() &&
      std::equal(core.members.begin(), core.members.end(), saved_.members.begin());
  if (is_prefix) return;
  saved_ = core;
  if (CoreArchive* archive = lists.oracle().archive()) archive->save_core(core);
}

Stop NetworkState::prepare_rings() {
  if (rings_) return Stop::none;
  const std::span members(saved_.members.data(), core_size_);
  const Stop stop = fetch_members(members);
  // Without requests to refresh them, the members that are still fresh make a smaller core.
  if (stop != Stop::none && stop != Stop::budget && stop != Stop::offline) return stop;
  rings_ = std::make_shared<const Rings>(lists, members);
  return Stop::none;
}

void NetworkState::lay_out_core() {
  if (!core_) core_ = std::make_shared<const Core>(lists, *rings_);
}

IndexReport NetworkState::prepare_index() {
  require_undirected("an index");
  if (core_size_ == 0) throw Error(ErrorKind::usage, "there is no core to index; grow one first");
  IndexReport report{.reused = true, .stop = prepare_rings()};
  if (report.stop != Stop::none) return report;
  lay_out_core();
  if (!index_) {
    const Adjacency& graph = core_->graph();
    CoreArchive* archive = lists.oracle().archive();
    auto index = LabelIndex::deserialize(archive != nullptr ? archive->load_index() : "", graph);
    if (!index) {
      report.reused = false;
      index = LabelIndex::build(
          graph, {.memory_limit = options_.index_memory_limit, .keep_going = [&](std::size_t done) {
                    return checkpoint("index", done, graph.node_count()) == Stop::none;
                  }});
      if (!index) return {.stop = Stop::interrupted};
      if (archive != nullptr) archive->save_index(index->serialize(graph));
    }
    index_ = std::make_shared<const LabelIndex>(std::move(*index));
  }
  report.bytes = index_->bytes();
  return report;
}

void NetworkState::for_each_node(const std::function<void(const KnownNode&)>& visit) {
  known.sync();
  std::vector<Ring> rings(known.node_count(), Ring::periphery);
  const std::span members(saved_.members.data(), core_size_);
  for (const Node member : members) {
    for (const Node neighbor : known.neighbors(member)) rings[neighbor] = Ring::outer;
  }
  for (const Node member : members) rings[member] = Ring::inner;
  for (Node node = 0; node < known.node_count(); ++node) {
    const auto state = lists.state({node});
    if (state || lists.state({node, Direction::in}) || !known.neighbors(node).empty() ||
        !known.neighbors(node, Direction::in).empty()) {
      visit({node, rings[node], state, known.neighbors(node)});
    }
  }
}

Stop NetworkState::checkpoint(std::string_view stage, std::uint64_t done,
                              std::uint64_t total) const {
  if (options_.on_progress) options_.on_progress({stage, done, total});
  return interrupted() ? Stop::interrupted : Stop::none;
}

void NetworkState::notice(const std::string& text) const {
  if (options_.on_notice) options_.on_notice(text);
}

void NetworkState::require_undirected(std::string_view what) const {
  if (!lists.traits().directed) return;
  throw Error(ErrorKind::usage, 
      fmt::format("{} needs undirected edges; use $(edges) mutual or $(edges) either, or keep "
                  "$(edges) directed and use $(method) exact",
                  what));
}

}  // namespace wormpath
