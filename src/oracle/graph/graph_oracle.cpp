#include "oracle/graph/graph_oracle.hpp"

#include <algorithm>

namespace wormpath {

GraphOracle::GraphOracle(std::shared_ptr<const Graph> graph, const GraphOptions& options)
    : graph_(std::move(graph)), finder_(*graph_), options_(options) {
  if (options.page_size == 0 || options.max_pages == 0U) {
    throw Error(ErrorKind::usage, "the page size and the cap on pages must be at least 1");
  }
}

Node GraphOracle::node_with_id(const std::string& id) {
  const std::optional<Node> node = graph_->ids.find(id);
  return node ? *node : static_cast<Node>(graph_->node_count()) + unknown_ids_.intern(id);
}

void GraphOracle::warn_once(const std::string& warning) {
  constexpr std::size_t max_warnings = 10;
  const auto& warn = options_.on_warning ? options_.on_warning : options_.on_notice;
  if (warn && warnings_given_.size() < max_warnings && warnings_given_.insert(warning).second)
    warn(warning);
}

std::vector<Resolved> GraphOracle::resolve(const Lookup& lookup) {
  std::vector<Resolved> results;
  results.reserve(lookup.names.size());
  for (const std::string& name : lookup.names) {
    NodeFinder::Match match = finder_.find(name);
    if (!match.warning.empty()) warn_once(match.warning);
    if (match.refusal.empty()) {
      results.push_back({match.node ? *match.node : node_with_id(name)});
    } else {
      results.push_back({.failed = true, .refusal = std::move(match.refusal)});
    }
  }
  return results;
}

std::string GraphOracle::id(Node node) {
  const auto count = static_cast<Node>(graph_->node_count());
  return std::string(node < count ? graph_->ids.text(node) : unknown_ids_.text(node - count));
}

std::string GraphOracle::name(Node node) {
  return node < graph_->node_count() ? std::string(graph_->name_of(node)) : id(node);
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
    // A list that a budget had cut off was counted as a query then.
    if (list.requests == 0) ++spend_.cache_hits;
    if (list.requests > 0 && charged == 0) ++spend_.queries;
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
