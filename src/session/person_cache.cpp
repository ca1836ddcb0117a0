#include "session/person_cache.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "session/reading/graph_reader.hpp"

namespace wormpath {
namespace {

std::uint64_t new_origin() {
  static std::atomic<std::uint64_t> last = 0;
  return ++last;
}

}  // namespace

PersonCache::PersonCache(Source& source, HttpOracle* api, const Graph* graph)
    : source_(source), api_(api), graph_(graph), origin_(new_origin()), last_result_({}, origin_) {}

People PersonCache::describe(std::span<const Node> nodes) {
  constexpr std::size_t max_cached = 100'000;
  const std::uint64_t requests = source_.spend().requests;
  if (std::exchange(valid_at_requests_, requests) != requests || cached_.size() > max_cached)
    clear();
  if (std::ranges::all_of(nodes, [&](Node node) { return last_result_.contains(node); }))
    return last_result_;
  People::Table table;
  const auto add_all = [&] {
    for (const Node node : nodes) {
      auto found = cached_.find(node);
      if (found == cached_.end()) found = cached_.emplace(node, read(node)).first;
      table.insert(*found);
    }
  };
  if (api_ == nullptr) {
    add_all();
  } else {
    const auto snapshot = api_->snapshot();  // The store is then locked once for all of the reads.
    add_all();
  }
  return last_result_ = {std::move(table), origin_};
}

void PersonCache::clear() {
  if (cached_.empty()) return;
  cached_ = {};
  last_result_ = {{}, origin_};
}

Person PersonCache::read(Node node) {
  if (api_ != nullptr) return api_->details().describe(node);
  if (graph_ != nullptr && node < graph_->node_count()) return describe_graph_node(*graph_, node);
  return {node, source_.id(node), source_.name(node), source_.is_discreet(node),
          source_.profile_url(node)};
}

}  // namespace wormpath
