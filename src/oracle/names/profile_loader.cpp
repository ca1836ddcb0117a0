#include "oracle/names/profile_loader.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace wormpath {

bool ProfileLoader::lacks_name(Node node) {
  if (!config_.node.names_are_labels || options_.offline || !fetcher_.is_available()) return false;
  const Profile profile = cache_.nodes.profile(node);
  return !profile.id.empty() && profile.name.empty();
}

std::optional<bool> ProfileLoader::is_discreet(Node node) {
  return config_.node.discreet.empty() ? false : cache_.nodes.profile(node).discreet;
}

void ProfileLoader::load_missing(std::span<const Node> nodes) {
  std::vector<Node> unknown;
  std::ranges::copy_if(nodes, std::back_inserter(unknown), [&](Node node) {
    return lacks_name(node) || !is_discreet(node).has_value();
  });
  if (!unknown.empty() && !config_.profiles.url.empty())
    load(std::move(unknown), unlimited, ProfileFetcher::Purpose::display);
}

void ProfileLoader::load(std::vector<Node> nodes, std::uint64_t allowance,
                         ProfileFetcher::Purpose purpose) {
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  std::erase_if(nodes, [&](Node node) { return !fetcher_.is_missing(node); });
  const std::size_t most = config_.profiles.most;
  runner_.run_all((nodes.size() + most - 1) / most, 1, allowance, [&](std::size_t next) {
    if (!fetcher_.is_available()) return;
    const auto group =
        std::span(nodes).subspan(next * most, std::min(most, nodes.size() - next * most));
    runner_.jobs().start(JobPool::no_key, [&](RequestTracker& tracker) {
      return fetcher_.fetch_missing(group, tracker, purpose);
    });
  });
}

}  // namespace wormpath
