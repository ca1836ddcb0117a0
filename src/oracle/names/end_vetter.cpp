#include "oracle/names/end_vetter.hpp"

#include <algorithm>

namespace wormpath {

void EndVetter::follow_moves(const Lookup& lookup, std::vector<Resolved>& results) {
  if (!endpoint_.config().node.moved_to) return;
  std::uint64_t left = lookup.allowance;
  for (const Resolved& result : results) left -= std::min<std::uint64_t>(left, result.requests);
  const CallAllowance allowance(counter_, left);
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (!results[i].node || endpoint_.names().read(lookup.names[i]).kind == TypedName::Kind::id)
      continue;
    const std::uint64_t before = allowance.spent();
    follow_moves_of(results[i], allowance);
    results[i].requests += static_cast<std::uint32_t>(allowance.spent() - before);
  }
  requests_.callbacks.flush();
}

// A reply that gives a node's name also shows whether the node is a bystander.
Stop EndVetter::vet(Node node, std::uint64_t allowance, std::uint64_t& requests) {
  const auto is_settled = [&] {
    const NodeRecord record = cache_.tables.nodes.get(node);
    return (!record.name.empty() && cache_.freshness.is_fresh(record.named_at)) ||
           cache_.lists.find({node}).state == ListState::gone;
  };
  if (!endpoint_.config().node.name || is_settled()) return Stop::none;
  const CallAllowance call(counter_, allowance);
  const Stop stop = look_up(node, call);
  requests += call.spent();
  if (!is_settled()) cache_.nodes.give_up_vetting(node);
  return stop == Stop::offline ? Stop::none : stop;
}

void EndVetter::follow_moves_of(Resolved& result, const CallAllowance& allowance) {
  for (int hops = 0; hops < most_redirect_hops; ++hops) {
    const Node node = *result.node;
    const auto is_settled = [&] {
      return !cache_.nodes.is_unchecked_successor(node) ||
             cache_.lists.find({node}).state == ListState::gone;
    };
    if (is_settled() || !fetchers_.identity.can_look_up(node)) return;
    const Stop stop = look_up(node, allowance);
    // Offline, the stored lists of the last known account are the best that there is.
    if (stop == Stop::offline && !cache_.lists.has_no_list_of(node)) return;
    if (!is_settled()) {
      result = {.stop = stop, .failed = stop == Stop::none, .requests = result.requests};
      return;
    }
    result.node = names_.follow_redirects(cache_.nodes.profile(node).name, node, result.as_of).node;
  }
}

Stop EndVetter::look_up(Node node, const CallAllowance& allowance) {
  if (looked_up_.contains(node)) return Stop::none;
  if (cache_.nodes.mode() == NodeCache::Mode::offline) return Stop::offline;
  if (allowance.left() == 0) return Stop::budget;
  const Stop stop =
      runner_.run_one([&](RequestTracker& tracker) { return look_up_job(node, tracker); },
                      JobPool::no_key, allowance.left());
  if (stop == Stop::none) looked_up_.insert(node);
  return stop;
}

Task<Done> EndVetter::look_up_job(Node node, RequestTracker& tracker) {
  const Reply::Kind kind = co_await fetchers_.identity.look_up(node, tracker);
  if (kind != Reply::Kind::gone) co_return Done{};
  if (auto list = fetchers_.writer.try_lock({node})) {
    list->outcome = kind;
    list->date = {static_cast<std::int64_t>(cache_.ledger.last_ticket()), cache_.freshness.now()};
    co_await fetchers_.writer.finish(*list, tracker);
  }
  co_return Done{};
}

}  // namespace wormpath
