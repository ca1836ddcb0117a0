// HttpOracle: what typed names stand for, and what nodes are called.
#include <algorithm>
#include <unordered_set>
#include <utility>

#include "oracle/api/http_oracle.hpp"

namespace wormpath {

std::vector<Resolved> HttpOracle::resolve(const Lookup& lookup) {
  std::vector<Resolved> results(lookup.names.size());
  std::vector<std::pair<std::size_t, TypedName>> unknown;
  std::vector<std::string> handles;
  for (std::size_t i = 0; i < results.size(); ++i) {
    TypedName name = endpoint_->names().read(lookup.names[i]);
    if (auto known = resolver_.recall(name)) {
      results[i] = std::move(*known);
      continue;
    }
    results[i].stop = Stop::budget;  // Until its job says otherwise.
    if (name.kind == TypedName::Kind::handle) handles.push_back(name.text);
    unknown.emplace_back(i, std::move(name));
  }
  callbacks_.send();
  if (results.empty() || lookup.allowance == 0) return results;
  std::uint32_t together = describe_ids(lookup);
  // Another node's list of the other direction cannot ride along.
  const bool takes_upcoming =
      resolver_.handles_at_once() > 0 &&
      (!resolver_.looks_up_by_lists() || endpoint_->config().batch.has_both_lists());

  for (const std::string& typed :
       takes_upcoming ? lookup.upcoming : std::span<const std::string>()) {
    const TypedName name = endpoint_->names().read(typed);
    if (name.kind == TypedName::Kind::handle && !resolver_.recall(name))
      handles.push_back(name.text);
  }
  Stop stop =
      look_up_together(std::move(handles), lookup.needed, lookup.allowance - together, together);
  if (!unknown.empty() && (stop == Stop::none || stop == Stop::budget)) {
    stop = runner_.run_all(
        unknown.size(), endpoint_->config().limits.concurrency, lookup.allowance - together,
        [&](std::size_t next) {
          const TypedName& name = unknown[next].second;
          Resolved& result = results[unknown[next].first];
          runner_.jobs().start(
              lock_key(name.text), true,
              [&](Bill& bill) { return resolver_.resolve(name, lookup.needed, bill, result); },
              [&result](const JobPool::Job& job) { result.requests = job.bill.requests; });
        });
  }
  for (const auto& [index, name] : unknown) {
    if (results[index].stop != Stop::none) results[index].stop = stop;
  }
  if (together > 0) results[unknown.empty() ? 0 : unknown.front().first].requests += together;
  return results;
}

Stop HttpOracle::look_up_together(std::vector<std::string> handles, Direction needed,
                                  std::uint64_t allowance, std::uint32_t& requests) {
  std::unordered_set<std::string> seen;
  std::erase_if(handles, [&](const std::string& handle) { return !seen.insert(handle).second; });
  const bool one_will_do =
      resolver_.looks_up_by_lists() && endpoint_->config().batch.goes_by_name();
  if (handles.size() < (one_will_do ? 1U : 2U)) return Stop::none;
  const std::uint64_t start = spend().requests;
  Stop stop = Stop::none;
  while (stop == Stop::none && !handles.empty() && resolver_.handles_at_once() > 0) {
    stop = runner_.run_all(1, 1, allowance - (spend().requests - start), [&](std::size_t) {
      runner_.jobs().start(
          lock_key(std::string("\nnames")), true,
          [&](Bill& bill) { return resolver_.look_up_many(handles, needed, bill); }, {});
    });
  }
  requests += static_cast<std::uint32_t>(spend().requests - start);
  return stop;
}

// Where a list cannot be judged without its owner's name, ids that were typed would each take a
// lookup.
std::uint32_t HttpOracle::describe_ids(const Lookup& lookup) {
  if (endpoint_->config().node.partial_names.empty() || tariff().counts_at_once == 0) return 0;
  std::vector<Node> unnamed;
  for (const auto names : {lookup.names, lookup.upcoming}) {
    for (const std::string& typed : names) {
      const TypedName name = endpoint_->names().read(typed);
      const auto known = name.kind == TypedName::Kind::id ? resolver_.recall(name) : std::nullopt;
      if (known && known->node && cache_.nodes.profile(*known->node).name.empty() &&
          !cache_.nodes.gone_since(*known->node))
        unnamed.push_back(*known->node);
    }
  }
  const std::uint64_t before = spend().requests;
  if (unnamed.size() > 1) ask_for_profiles(std::move(unnamed), lookup.allowance);
  return static_cast<std::uint32_t>(spend().requests - before);
}

Stop HttpOracle::ask_for_profiles(std::vector<Node> nodes, std::uint64_t allowance) {
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  const std::size_t most = endpoint_->config().profiles.most;
  return runner_.run_all((nodes.size() + most - 1) / most, 1, allowance, [&](std::size_t next) {
    const auto group =
        std::span(nodes).subspan(next * most, std::min(most, nodes.size() - next * most));
    if (!health_.lacks(Question::Kind::profile))
      runner_.jobs().start(0, true, [&](Bill& bill) { return link_tester_.count(group, bill); },
                           {});
  });
}

bool HttpOracle::lacks_name(Node node) {
  const EndpointConfig& config = endpoint_->config();
  if (!config.node.names_are_labels || config.profiles.url.empty() || options_.offline ||
      health_.lacks(Question::Kind::profile))
    return false;
  const Profile profile = cache_.nodes.profile(node);
  return !profile.id.empty() && profile.name.empty();
}

std::optional<bool> HttpOracle::is_discreet(Node node) {
  return endpoint_->config().node.discreet.empty() ? false : cache_.nodes.profile(node).discreet;
}

void HttpOracle::fetch_profiles(std::span<const Node> nodes) {
  std::vector<Node> unknown;
  std::ranges::copy_if(nodes, std::back_inserter(unknown),
                       [&](Node node) { return lacks_name(node) || !is_discreet(node); });
  if (!unknown.empty() && !endpoint_->config().profiles.url.empty())
    ask_for_profiles(std::move(unknown), unlimited);
}

}  // namespace wormpath
