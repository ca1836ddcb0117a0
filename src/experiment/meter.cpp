#include "experiment/meter.hpp"

#include <algorithm>

#include "base/stop.hpp"
#include "oracle/cache/list_dates.hpp"

namespace wormpath {

void Meter::note_seen(Node node) {
  if (seen_.size() <= node) seen_.resize(std::size_t{node} + 1);
  seen_[node] = true;
}

// A name resolves for free if one of this method's own lists has shown the node.
std::vector<Resolved> Meter::resolve(const Lookup& lookup) {
  std::vector<Resolved> results;
  std::uint64_t left = lookup.allowance;
  for (const std::string& name : lookup.names) {
    Resolved result = api_.resolve({{&name, 1}, lookup.needed, left > 0 ? unlimited : 0}).front();
    if (left > 0) api_stop_ = more_severe(api_stop_, result.stop);
    const bool seen = result.node && *result.node < seen_.size() && seen_[*result.node];
    result.requests = static_cast<std::uint32_t>(result.stop == Stop::none && !seen &&
                                                 subject_.needs_lookup(name));
    if (result.requests > left) result = {.stop = Stop::budget};
    if (result.node) note_seen(*result.node);
    left -= result.requests;
    results.push_back(result);
  }
  return results;
}

FactDates Meter::dates() const {
  std::vector<Node> nodes;
  nodes.reserve(pages_counted_.size());
  for (const auto& [list, pages] : pages_counted_) nodes.push_back(list.first);
  return dates_of_lists(api_, nodes);
}

Stop Meter::fetch(const Demand& demand, const ListSink& sink) {
  std::uint64_t left = demand.allowance;
  const auto affordable = demand.wanted.first(std::min<std::uint64_t>(demand.wanted.size(), left));
  bool withheld = affordable.size() < demand.wanted.size();
  const Stop stop = api_.fetch({.wanted = affordable}, [&](List list) {
    std::uint32_t& paid = pages_counted_[{list.query.node, list.query.direction}];
    list.requests = list.pages - std::min(paid, list.pages);
    if (list.requests > left) {
      list = {.query = list.query,
              .state = ListState::unfinished,
              .requests = static_cast<std::uint32_t>(left)};
      withheld = true;
    }
    paid += list.requests;
    left -= list.requests;
    for (const Node neighbor : list.neighbors) note_seen(neighbor);
    sink(list);
  });
  api_stop_ = more_severe(api_stop_, stop);
  return stop == Stop::none && withheld ? Stop::budget : stop;
}

}  // namespace wormpath
