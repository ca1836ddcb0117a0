#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "oracle/fetching/profile_fetcher.hpp"
#include "oracle/jobs/job_runner.hpp"

namespace wormpath {

/// Supplies what is needed to show nodes to the user where lists do not include it: display names,
/// and whether a person asks not to be shown. It implements the functions of Source for that.
class ProfileLoader {
 public:
  ProfileLoader(const EndpointConfig& config, const ApiOptions& options, Cache& cache,
                ProfileFetcher& fetcher, JobRunner& runner)
      : config_(config), options_(options), cache_(cache), fetcher_(fetcher), runner_(runner) {}

  /// Whether fetching the node's profile would give it a display name that it lacks now.
  bool lacks_name(Node node);
  /// Whether the person asks not to be shown to the public. Returns nothing if that is not known.
  std::optional<bool> is_discreet(Node node);
  /// Fetches the profiles of those nodes whose name or wish for privacy is not known. It does
  /// without those that the server does not give promptly.
  void load_missing(std::span<const Node> nodes);
  /// Fetches the profiles that are missing among the nodes, with at most `allowance` requests.
  void load(std::vector<Node> nodes, std::uint64_t allowance,
            ProfileFetcher::Purpose purpose = ProfileFetcher::Purpose::search);

 private:
  const EndpointConfig& config_;
  const ApiOptions& options_;
  Cache& cache_;
  ProfileFetcher& fetcher_;
  JobRunner& runner_;
};

}  // namespace wormpath
