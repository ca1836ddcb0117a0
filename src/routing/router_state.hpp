#pragma once

#include <memory>
#include <optional>

#include "routing/search/bound_closer.hpp"
#include "routing/network_lock.hpp"
#include "routing/network_state.hpp"
#include "routing/core/wormhole_search.hpp"

namespace wormpath {

/// Whether nothing more should be tried after this stop, not even from the cache.
inline bool ends_run(Stop stop) {
  return stop == Stop::interrupted || stop == Stop::refused || stop == Stop::unavailable;
}

/// The two ends of an inquiry, as the oracle resolved them.
struct Ends {
  Resolved source;
  Resolved target;
  std::uint64_t requests = 0;  ///< Spent for this inquiry ahead of routing it.

  bool known() const { return source.node && target.node; }
};

using RoutedSink = std::function<void(std::size_t, const Ends&, const Answer&)>;

/// Puts the searches together into the methods. All but the constructor need a NetworkLock::Hold.
class RouterState {
 public:
  /// Slack that any path satisfies.
  static constexpr std::uint32_t any_path = 1U << 30;

  RouterState(NetworkState& shared, RouteOptions route_options);

  /// Does the loading and indexing that the method needs, if that is not done.
  Stop prepare();
  std::vector<Ends> resolve(std::span<const Inquiry> inquiries);
  const Answer& route(Node source, Node target);
  /// Also covers names that did not resolve, and adds to `route_seconds`.
  const Answer& route(const Ends& ends);
  /// Exact search with the given slack, whatever the method.
  const Answer& prove(Node source, Node target, std::uint32_t slack);
  /// The answer from what is known, without a query.
  const Answer& recall(const Ends& ends, Stop why_no_more);

  /// Whether the method reads lists as Algorithm 2 does, so that they can be fetched ahead.
  bool goes_through_core() const { return approach_.has_value(); }
  /// The lists that such an inquiry needs next and the cache lacks. Valid until the next call.
  std::span<const Query> next_queries(Node source, Node target);

  NetworkState& network;
  const RouteOptions options;
  NetworkLock lock;
  double route_seconds = 0;

 private:
  bool is_paper_method() const {
    return options.method != Method::automatic && options.method != Method::exact;
  }
  bool wants_core() const;
  void begin_answer();
  void search(Node source, Node target);
  void settle(Node source, Node target, std::uint32_t slack);
  void withhold_if_unproven(std::uint32_t slack);
  bool path_survives_check();
  void check_ends(Node source, Node target);
  bool is_seen(Node node);
  Stop fetch(std::span<const Query> queries);
  template <class Work>
  void charge(Work work);

  ListCache& lists_;
  KnownSearch known_search_;
  BoundCloser closer_;
  std::shared_ptr<const Rings> rings_;
  std::shared_ptr<const Core> core_;
  std::shared_ptr<const LabelIndex> index_;
  std::unique_ptr<CoreSolver> solver_;
  std::optional<Approach> approach_;
  std::optional<WormholeSearch> wormhole_;
  Approach::Supplier supplier_;
  bool loaded_known_ = false;
  double waited_seconds_ = 0;
  Answer answer_;
};

}  // namespace wormpath
