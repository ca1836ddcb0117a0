#include "routing/core/core_cache.hpp"

#include <fmt/format.h>

#include <utility>

#include "base/require.hpp"
#include "routing/labels/label_builder.hpp"

namespace wormpath {

void require_undirected(const OracleTraits& traits, std::string_view what) {
  if (!traits.directed) return;
  throw Error(
      ErrorKind::usage,
      fmt::format("{} needs undirected edges; use $(edges) mutual or $(edges) either, or keep "
                  "$(edges) directed and use $(method) exact",
                  what));
}

void CoreCache::set_members(std::span<const Node> members) {
  members_.assign(members.begin(), members.end());
  drop_layouts();
}

Stop CoreCache::fetch_members(std::span<const Node> members) {
  // For a large core, one pass over the cache is faster than finding each list in it.
  constexpr std::size_t large_core = 30'000;
  if (members.size() > large_core && !knowledge_.loaded().is_lazy())
    knowledge_.loader().load_all_facts();
  std::vector<Query> queries;
  queries.reserve(members.size());
  for (const Node member : members) queries.push_back({member});
  return gateway_.fetch(queries);
}

void CoreCache::drop_layouts() {
  rings_.reset();
  core_.reset();
  index_.reset();
}

Stop CoreCache::prepare_rings() {
  if (is_current(rings_) && rings_->has_outer_ring()) return Stop::none;
  drop_layouts();
  const Stop stop = fetch_members(members_);
  // If stale lists cannot be fetched again, the members whose lists are fresh form a smaller core.
  if (stop != Stop::none && stop != Stop::budget && stop != Stop::offline) return stop;
  merges_at_layout_ = knowledge_.nodes().merges();
  rings_ = std::make_shared<const Rings>(knowledge_, members_);
  return Stop::none;
}

bool CoreCache::may_load_lazily() const {
  return knowledge_.loaded().is_lazy() && !knowledge_.cache_policy().extent()->has_stale_lists;
}

void CoreCache::prepare_inner_ring() {
  if (is_current(rings_)) return;
  drop_layouts();
  merges_at_layout_ = knowledge_.nodes().merges();
  rings_ = std::make_shared<const Rings>(Rings::inner_only(knowledge_, members_));
}

void CoreCache::lay_out_core() {
  WORMPATH_REQUIRE(rings_ != nullptr && rings_->has_outer_ring());
  if (!core_) core_ = std::make_shared<const Core>(knowledge_, *rings_);
}

IndexReport CoreCache::prepare_index() {
  if (knowledge_.traits().directed) {
    throw Error(ErrorKind::usage,
                "an index needs undirected edges; use $(edges) mutual or $(edges) either, or do "
                "without an index, which only the method m uses");
  }
  if (members_.empty()) throw Error(ErrorKind::usage, "there is no core to index; grow one first");
  IndexReport report{.reused = true, .stop = prepare_rings()};
  if (report.stop != Stop::none) return report;
  lay_out_core();
  if (!index_) {
    const Adjacency& graph = core_->graph();
    auto index = LabelIndex::deserialize(archive_ != nullptr ? archive_->load_index() : "", graph);
    if (!index) {
      report.reused = false;
      index = build_label_index(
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

}  // namespace wormpath
