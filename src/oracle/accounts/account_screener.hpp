#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "oracle/accounts/account_results.hpp"
#include "oracle/names/end_vetter.hpp"
#include "oracle/scheduling/list_scheduler.hpp"

namespace wormpath {

/// Finds out for a study which accounts of an API exist and have enough follows and followers. It
/// uses the cheapest request that can show this, and everything that it fetches is stored where a
/// search will find it.
class AccountScreener {
 public:
  AccountScreener(const EndpointConfig& config, Cache& cache, RequestStack& requests,
                  const SpendCounter& counter, Fetchers& fetchers, JobRunner& runner,
                  ListScheduler& scheduler, EndVetter& vetter)
      : config_(config),
        cache_(cache),
        table_(cache.tables.store),
        requests_(requests),
        counter_(counter),
        fetchers_(fetchers),
        runner_(runner),
        scheduler_(scheduler),
        vetter_(vetter) {}

  /// On an undirected API, both minimums must be the same and apply to the one list.
  Screenings screen(std::span<const Node> nodes, MinimumCounts minimums);

 private:
  /// The request that an account needs next.
  enum class Need : std::uint8_t { profile, lookup, out_page, in_page, vetting };
  /// A verdict, with the date under which to store it. One that rests on a failed or unconfirmed
  /// reply has no date, and is not stored.
  using Judgment = std::pair<Screening, std::optional<Timestamp>>;

  /// Returns the verdict that the cache allows, or else the request that is needed.
  std::variant<Judgment, Need> assess(Node node, MinimumCounts minimums);
  std::optional<Judgment> judge_absence(Node node);
  bool is_known_to_exist(Node node, const Counts& counts);
  /// Returns a request that would describe the account without reading its lists one by one.
  std::optional<Need> shortcut_for(Node node);
  std::variant<Judgment, Need> assess_lists(Node node, MinimumCounts minimums, Judgment judgment);
  /// Returns how many accounts one round of requests of this kind can serve.
  std::size_t round_size(Need need) const;
  Stop fetch(Need need, std::span<const Node> nodes);
  Stop read_next_pages(std::span<const Node> nodes, Direction direction);
  Task<Done> fetch_profiles(std::span<const Node> nodes, RequestTracker& tracker);

  const EndpointConfig& config_;
  Cache& cache_;
  ScreeningTable table_;
  RequestStack& requests_;
  const SpendCounter& counter_;
  Fetchers& fetchers_;
  JobRunner& runner_;
  ListScheduler& scheduler_;
  EndVetter& vetter_;
  /// The requests that the present call has made, so that one which brings nothing is not repeated.
  std::set<std::pair<Node, Need>> tried_;
  /// The accounts that a reply with profiles has left out in the present call.
  std::set<Node> without_profile_;
};

}  // namespace wormpath
