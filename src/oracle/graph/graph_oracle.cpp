#include "oracle/graph/graph_oracle.hpp"

#include <algorithm>

#include "text/characters.hpp"
#include "text/pasted.hpp"

namespace wormpath {

GraphOracle::GraphOracle(std::shared_ptr<const Graph> graph, const GraphOptions& options)
    : graph_(std::move(graph)), options_(options) {
  if (options.page_size == 0 || options.max_pages == 0U) {
    throw Error(ErrorKind::usage, "the page size and the cap on pages must be at least 1");
  }
}

std::optional<Node> GraphOracle::find(const std::string& name) {
  if (const auto node = graph_->ids.find(name)) return node;
  const std::string meant = normalize_pasted_name(trim_blanks(name));
  if (const auto node = graph_->ids.find(meant)) return node;
  if (!by_normalized_id_) {
    by_normalized_id_.emplace();
    for (Node node = 0; node < graph_->node_count(); ++node) {
      const std::string_view id = graph_->ids.text(node);
      if (std::string normalized = normalize_pasted_name(id); normalized != id)
        by_normalized_id_->emplace(std::move(normalized), node);
    }
  }
  const auto found = by_normalized_id_->find(meant);
  return found == by_normalized_id_->end() ? std::nullopt : std::optional(found->second);
}

std::vector<Resolved> GraphOracle::resolve(const Lookup& lookup) {
  std::vector<Resolved> results;
  results.reserve(lookup.names.size());
  for (const std::string& name : lookup.names) {
    const auto node = find(name);
    results.push_back(
        {node ? *node : static_cast<Node>(graph_->node_count()) + unknown_ids_.intern(name)});
  }
  return results;
}

std::string GraphOracle::id(Node node) {
  const auto count = static_cast<Node>(graph_->node_count());
  return std::string(node < count ? graph_->ids.text(node) : unknown_ids_.text(node - count));
}

Stop GraphOracle::fetch(const Demand& demand, const ListSink& sink) {
  const std::size_t page = options_.page_size;
  std::uint64_t left =
      options_.offline ? 0 : std::min(demand.allowance, options_.budget - spend_.requests);
  Stop stop = Stop::none;
  // The wanted lists lie far apart in memory, and prefetching lets their CPU cache misses overlap.
  for (const Query query : demand.wanted) {
    if (query.node < graph_->node_count())
      __builtin_prefetch(graph_->neighbors(query.node, query.direction).data());
  }
  for (const Query query : demand.wanted) {
    List list{.query = query, .state = ListState::gone};
    if (query.node < graph_->node_count()) {
      list.neighbors = graph_->neighbors(query.node, query.direction);
      list.state = ListState::complete;
      if (list.neighbors.size() > page)
        list.pages = static_cast<std::uint32_t>((list.neighbors.size() + page - 1) / page);
    }
    if (list.pages > options_.max_pages.value_or(list.pages)) {
      list.pages = *options_.max_pages;
      list.state = ListState::partial;
    }
    const auto begun = pages_charged_.find({query.node, query.direction});
    const std::uint32_t charged =
        begun == pages_charged_.end() ? 0 : std::min(begun->second, list.pages);
    if (list.pages - charged > left) {
      list.pages = charged + static_cast<std::uint32_t>(left);
      list.state = ListState::unfinished;
      stop = options_.offline ? Stop::offline : Stop::budget;
      if (list.pages == 0) continue;
      mark_as_charged(query, list.pages);
    }
    list.neighbors = list.neighbors.first(std::min(list.neighbors.size(), list.pages * page));
    list.requests = list.pages - charged;
    left -= list.requests;
    spend_.requests += list.requests;
    ++(list.requests > 0 ? spend_.queries : spend_.cache_hits);
    sink(list);
  }
  return stop;
}

OracleTraits GraphOracle::traits() const {
  return {.directed = graph_->directed,
          .page_size = options_.page_size,
          .node_count = graph_->node_count()};
}

}  // namespace wormpath
