#include "oracle/names/name_resolver.hpp"

#include <unordered_set>
#include <utility>

namespace wormpath {

NameResolver::NameResolver(const Endpoint& endpoint, Cache& cache, RequestStack& requests,
                           const SpendCounter& counter, Fetchers& fetchers, JobRunner& runner,
                           NameCache& names, ProfileLoader& profiles)
    : endpoint_(endpoint),
      cache_(cache),
      callbacks_(requests.callbacks),
      probe_names_(requests.probe_names),
      counter_(counter),
      steps_(fetchers.steps),
      runner_(runner),
      names_(names),
      profiles_(profiles),
      fetcher_(endpoint, cache, requests, fetchers.writer, names) {}

std::vector<Resolved> NameResolver::resolve(const Lookup& lookup) {
  if (lookup.names.empty() && !lookup.upcoming.empty())
    probe_names_.set_candidates(lookup.upcoming);
  std::vector<Resolved> results(lookup.names.size());
  std::vector<std::pair<std::size_t, TypedName>> unknown;
  std::vector<std::string> handles;
  for (std::size_t i = 0; i < results.size(); ++i) {
    TypedName name = endpoint_.names().read(lookup.names[i]);
    if (auto known = names_.find(name)) {
      if (known->node && known->as_of) probe_names_.note_found(name);
      results[i] = std::move(*known);
      continue;
    }
    results[i].stop = Stop::budget;  // The name's job overwrites this if it runs to its end.
    if (name.kind == TypedName::Kind::handle) handles.push_back(name.text);
    unknown.emplace_back(i, std::move(name));
  }
  callbacks_.flush();
  if (results.empty() || lookup.allowance == 0) return results;

  const CallAllowance allowance(counter_, lookup.allowance);
  load_names_of_ids(lookup);
  add_upcoming(lookup, handles);
  Stop stop = look_up_together(std::move(handles), lookup.needed, allowance);
  const auto shared_requests = static_cast<std::uint32_t>(allowance.spent());
  const auto start_job = [&](std::size_t next) {
    const TypedName& name = unknown[next].second;
    Resolved& result = results[unknown[next].first];
    runner_.jobs().start(
        lock_key(name.text),
        [&](RequestTracker& tracker) {
          return fetcher_.resolve(name, lookup.needed, tracker, result);
        },
        [this, &name, &result](const JobPool::Job& job) {
          result.requests = job.tracker.requests;
          if (result.node) probe_names_.note_found(name);
        });
  };
  if (!unknown.empty() && (stop == Stop::none || stop == Stop::budget)) {
    stop = runner_.run_all(unknown.size(), endpoint_.config().limits.concurrency, allowance.left(),
                           start_job);
  }
  for (const auto& [index, name] : unknown) {
    if (results[index].stop != Stop::none) results[index].stop = stop;
  }
  // The requests that served several names are charged to the first name that was not cached.
  results[unknown.empty() ? 0 : unknown.front().first].requests += shared_requests;
  return results;
}

// On a federated API, whether a list is complete depends on its owner's name. Each id that was
// typed would take a lookup of its own for that later, so their names are fetched together now.
void NameResolver::load_names_of_ids(const Lookup& lookup) {
  if (endpoint_.config().node.partial_names.empty() || steps_.capabilities().counts_at_once == 0)
    return;
  std::vector<Node> unnamed;
  for (const auto names : {lookup.names, lookup.upcoming}) {
    for (const std::string& typed : names) {
      const TypedName name = endpoint_.names().read(typed);
      const auto known = name.kind == TypedName::Kind::id ? names_.find(name) : std::nullopt;
      if (known && known->node && cache_.nodes.profile(*known->node).name.empty() &&
          !cache_.nodes.gone_since(*known->node))
        unnamed.push_back(*known->node);
    }
  }
  if (unnamed.size() > 1) profiles_.load(std::move(unnamed), lookup.allowance);
}

void NameResolver::add_upcoming(const Lookup& lookup, std::vector<std::string>& handles) {
  if (fetcher_.handles_at_once() == 0) return;
  // A batch of lists in one direction could fetch the wrong list for an upcoming name.
  if (fetcher_.looks_up_by_lists() && !endpoint_.config().batch.has_both_lists()) return;
  for (const std::string& typed : lookup.upcoming) {
    const TypedName name = endpoint_.names().read(typed);
    if (name.kind == TypedName::Kind::handle && !names_.find(name)) handles.push_back(name.text);
  }
}

Stop NameResolver::look_up_together(std::vector<std::string> handles, Direction needed,
                                    const CallAllowance& allowance) {
  std::unordered_set<std::string> seen;
  std::erase_if(handles, [&](const std::string& handle) {
    return !seen.insert(handle).second || names_.was_omitted(handle);
  });
  // A batch of lists by name pays even for one handle, since it brings the first pages as well.
  const bool pays_for_one = fetcher_.looks_up_by_lists() && endpoint_.config().batch.goes_by_name();
  if (handles.size() < (pays_for_one ? 1U : 2U)) return Stop::none;
  Stop stop = Stop::none;
  while (stop == Stop::none && !handles.empty() && fetcher_.handles_at_once() > 0) {
    stop = runner_.run_one(
        [&](RequestTracker& tracker) { return fetcher_.look_up_many(handles, needed, tracker); },
        internal_key("names"), allowance.left());
  }
  return stop;
}

}  // namespace wormpath
