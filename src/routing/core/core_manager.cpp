#include "routing/core/core_manager.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/require.hpp"
#include "base/stopwatch.hpp"
#include "routing/core/core_gen.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

[[noreturn]] void refuse_seed(const std::string& seed, std::string_view why) {
  throw Error(ErrorKind::seed,
              fmt::format("the seed {} {}; choose another with $(seed)", excerpt(seed), why));
}

}  // namespace

CoreManager::CoreManager(Gateway& gateway, CoreArchive* archive, const NetworkOptions& options)
    : gateway_(gateway),
      knowledge_(gateway.knowledge()),
      archive_(archive),
      monitor_(options),
      random_seed_(options.random_seed),
      index_memory_limit_(options.index_memory_limit) {
  if (archive_ != nullptr && !knowledge_.traits().directed) saved_ = archive_->load_core();
  if (saved_.members.empty()) saved_.random_seed = 1;
  core_size_ = saved_.members.size();
  for (const Node member : saved_.members) knowledge_.updater().admit(member);
}

CoreReport CoreManager::grow(const CoreOptions& options) {
  require_undirected("a core");
  if (options.size == 0)
    throw Error(ErrorKind::usage, "a core needs at least one node; raise $(core_size)");
  const std::uint64_t requests_before = gateway_.budget().spent();
  SavedCore core{.random_seed = random_seed()};
  CoreReport report;
  report.stop = start_core(options.seed, core, report.seed_failed);
  core.members.resize(std::min(core.members.size(), options.size));
  const bool is_grown = report.stop == Stop::none && core.members.size() == options.size &&
                        !options.count_outer_ring && may_load_lazily();
  if (report.stop == Stop::none && !may_load_lazily()) report.stop = fetch_members(core.members);
  if (report.stop == Stop::none) {
    // A crash costs no request, since members are replayed from their cached lists. Saving now and
    // then is for `status` and for inquiries beside a running crawl.
    Stopwatch since_save;
    report = is_grown ? CoreReport{options.size} : extend_core(gateway_, core, options.size, [&] {
      if (knowledge_.traits().remote && since_save.seconds() > 2) {
        save(core);
        since_save = {};
      }
      return monitor_.checkpoint("core", core.members.size(), options.size);
    });
    save(core);
    core_size_ = core.members.size();
    drop_layouts();
  } else {
    report.inner = core_size_;
  }
  report.requests = gateway_.budget().spent() - requests_before;
  return report;
}

Stop CoreManager::start_core(const std::string& seed, SavedCore& core, bool& seed_failed) {
  if (seed.empty() && saved_.members.empty()) {
    throw Error(ErrorKind::usage,
                "there is no core to go on from; name a node to start at with $(seed)");
  }
  std::optional<Node> start;
  if (seed.empty()) {
    start = saved_.members.front();
  } else {
    const Resolved resolved = gateway_.resolve({&seed, 1}).front();
    if (resolved.stop != Stop::none) return resolved.stop;
    if (!resolved.refusal.empty()) throw Error(ErrorKind::seed, "seed", resolved.refusal);
    seed_failed = resolved.failed && resolved.obstacle == ListState::failed;
    if (seed_failed) return Stop::unavailable;
    if (resolved.failed)
      refuse_seed(seed, resolved.obstacle == ListState::hidden ? "hides its list"
                                                               : "is not known to this server");
    start = resolved.node;
  }
  if (!saved_.members.empty() && start == saved_.members.front() &&
      core.random_seed == saved_.random_seed) {
    core = saved_;
    return Stop::none;
  }
  if (start) {
    do {
      start = knowledge_.nodes().canonical(*start);
      if (const Stop stop = gateway_.fetch(Query{*start}); stop != Stop::none) return stop;
    } while (knowledge_.nodes().canonical(*start) != *start);
    seed_failed = knowledge_.lists().state({*start}) == ListState::failed &&
                  !can_join_core(knowledge_, *start);
    if (seed_failed) return Stop::unavailable;
  }
  if (!start || !can_join_core(knowledge_, *start)) {
    refuse_seed(seed,
                !start || knowledge_.nodes().gone(*start) ? "does not exist" : "hides its list");
  }
  if (!saved_.members.empty()) {
    monitor_.notice(
        "The saved core grew from another seed. A new one replaces it, reusing cached lists.");
  }
  core.members = {*start};
  return Stop::none;
}

Stop CoreManager::fetch_members(std::span<const Node> members) {
  // For a large core, one pass over the cache is faster than finding each list in it.
  constexpr std::size_t large_core = 30'000;
  if (members.size() > large_core && !knowledge_.loaded().is_lazy())
    knowledge_.loader().load_all_facts();
  std::vector<Query> queries;
  queries.reserve(members.size());
  for (const Node member : members) queries.push_back({member});
  return gateway_.fetch(queries);
}

void CoreManager::save(const SavedCore& core) {
  const bool is_prefix =
      core.random_seed == saved_.random_seed && core.members.size() <= saved_.members.size() &&
      std::equal(core.members.begin(), core.members.end(), saved_.members.begin());
  if (is_prefix) return;
  saved_ = core;
  if (archive_ != nullptr) archive_->save_core(core);
}

void CoreManager::drop_layouts() {
  rings_.reset();
  core_.reset();
  index_.reset();
}

Stop CoreManager::prepare_rings() {
  if (is_current(rings_) && rings_->has_outer_ring()) return Stop::none;
  drop_layouts();
  const std::span members(saved_.members.data(), core_size_);
  const Stop stop = fetch_members(members);
  // Without requests to refresh them, the members that are still fresh make a smaller core.
  if (stop != Stop::none && stop != Stop::budget && stop != Stop::offline) return stop;
  merges_at_layout_ = knowledge_.nodes().merges();
  rings_ = std::make_shared<const Rings>(knowledge_, members);
  return Stop::none;
}

bool CoreManager::may_load_lazily() const {
  return knowledge_.loaded().is_lazy() && !knowledge_.cache_policy().extent()->has_stale_lists;
}

void CoreManager::prepare_inner_ring() {
  if (is_current(rings_)) return;
  drop_layouts();
  merges_at_layout_ = knowledge_.nodes().merges();
  rings_ = std::make_shared<const Rings>(Rings::inner_only(knowledge_, members()));
}

void CoreManager::lay_out_core() {
  WORMPATH_REQUIRE(rings_ != nullptr && rings_->has_outer_ring());
  if (!core_) core_ = std::make_shared<const Core>(knowledge_, *rings_);
}

IndexReport CoreManager::prepare_index() {
  require_undirected("an index");
  if (core_size_ == 0) throw Error(ErrorKind::usage, "there is no core to index; grow one first");
  IndexReport report{.reused = true, .stop = prepare_rings()};
  if (report.stop != Stop::none) return report;
  lay_out_core();
  if (!index_) {
    const Adjacency& graph = core_->graph();
    auto index = LabelIndex::deserialize(archive_ != nullptr ? archive_->load_index() : "", graph);
    if (!index) {
      report.reused = false;
      index = LabelIndex::build(
          graph, {.memory_limit = index_memory_limit_, .keep_going = [&](std::size_t done) {
                    return monitor_.checkpoint("index", done, graph.node_count()) == Stop::none;
                  }});
      if (!index) return {.stop = Stop::interrupted};
      if (archive_ != nullptr) archive_->save_index(index->serialize(graph));
    }
    index_ = std::make_shared<const LabelIndex>(std::move(*index));
  }
  report.bytes = index_->bytes();
  return report;
}

void CoreManager::require_undirected(std::string_view what) const {
  if (!knowledge_.traits().directed) return;
  throw Error(
      ErrorKind::usage,
      fmt::format("{} needs undirected edges; use $(edges) mutual or $(edges) either, or keep "
                  "$(edges) directed and use $(method) exact",
                  what));
}

}  // namespace wormpath
