#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "oracle/cache/cache.hpp"
#include "oracle/requests/callback_queue.hpp"
#include "oracle/requests/node_warnings.hpp"
#include "oracle/requests/requester.hpp"

namespace wormpath {

/// Distinguishes a problem with one node from a problem with the whole API, and decides when the
/// run must stop. It only keeps count: CheckedRequester makes the test requests that it calls for.
///
/// "No such node" may really mean a wrong address, "private" a bad token, and a failure a server
/// that is down. Such a reply is confirmed once a good reply has followed it. If too many come in a
/// row, the API is tested with a request that is known to be good, and the run stops if that fails.
class ApiHealth {
 public:
  /// The outcome of asking again for a list that the API has served before.
  enum class Probe { passed, failed, no_list_to_try };
  /// When the API is tested.
  enum class Occasion { during_run, end_of_run };

  ApiHealth(const Endpoint& endpoint, const ApiOptions& options, Cache& cache,
            CallbackQueue& callbacks, NodeWarnings& warnings);

  /// Returns `none` while the run may go on, and `refused` or `unavailable` after that.
  Stop stop() const { return stop_; }
  bool has_stopped() const { return stop_ != Stop::none; }
  /// Explains to the user why the run has stopped.
  const std::string& failure() const { return failure_; }
  /// Whether the API has given a good reply, in this run or in an earlier one on the same store.
  bool has_ever_worked() const { return has_ever_worked_; }
  bool has_worked_this_run() const { return has_worked_this_run_; }
  /// Whether a reply since the last good one could mean that the token is bad.
  bool suspects_token() const { return token_suspicions_ > 0; }
  /// Whether some absences have not been followed by a good reply yet.
  bool has_unconfirmed_series() const { return !unconfirmed_.empty(); }
  /// Whether a request for a list is among those that have met an unconfirmed absence.
  bool has_unconfirmed_list() const { return has_unconfirmed_list_; }
  /// Whether some absences would not be stored if the run ended without another request.
  bool awaits_confirmation() const {
    return has_unconfirmed_series() && (suspects_token() || !has_worked_this_run_);
  }

  /// Counts the reply to a request that the run depends on. Throws Error if the reply does not fit
  /// the configuration and none ever has.
  void note_reply(const Question& question, const Reply& reply);
  /// Counts the replies to a request for many nodes' lists. Its failures are not counted, as
  /// BatchSender deals with them.
  void note_batch(const Requester::Result& result);
  /// Confirms every reply since the last good one.
  void note_good_reply();
  /// Remembers the text for `failure`, unless it is empty.
  void note_problem(const std::string& problem);
  /// Returns how long the server has been overloaded. Tells the user when an overload begins.
  Duration note_overload(const std::string& problem);
  /// Stops the run, unless the test request passed or there is too little evidence against the API.
  void note_probe(Probe probe, Occasion occasion);
  void stop_run(Stop stop);
  /// Stops the run because a bot protection or firewall, which `problem` names, keeps it out.
  void stop_at_protection(const std::string& problem);
  /// Stops the run because the server that lists the accounts, which is not the API's own, fails.
  void stop_at_other_host(const std::string& address, const std::string& problem);

  /// Sets the reply that `when_confirmed` refers to.
  void set_latest_reply(const Reply& reply);
  /// Runs `record` as soon as the latest reply is confirmed, which may be now or never.
  void when_confirmed(std::function<void()> record);

  /// Whether the replies since the last good one make it worth a request to test the API.
  bool needs_test() const;
  /// Whether the run, if it ended now, would leave it open whether the API works.
  bool is_in_doubt() const;
  /// Whether a run that ends while `is_in_doubt` holds needs a test request to learn whether the
  /// API works.
  bool needs_final_test() const;
  /// Decides from the replies so far whether the API works, at the end of a run that needs no test
  /// request.
  void settle_without_test();

 private:
  const Endpoint& endpoint_;
  const ApiOptions& options_;
  Cache& cache_;
  CallbackQueue& callbacks_;
  NodeWarnings& warnings_;
  bool has_ever_worked_;
  bool has_worked_this_run_ = false;
  int failed_nodes_ = 0;

  // These members describe the replies since the last good one.
  int token_suspicions_ = 0;  ///< Replies that mean either a private list or a bad token.
  int outages_ = 0;           ///< Requests that failed after all their retries.
  int bare_refusals_ = 0;     ///< Absences and rejections that a proxy could also have sent.
  bool has_unconfirmed_list_ = false;
  std::optional<Instant> overloaded_since_;
  std::vector<std::function<void()>> unconfirmed_;

  std::string last_problem_;
  bool latest_is_unconfirmed_ = false;
  Stop stop_ = Stop::none;
  std::string failure_;
};

}  // namespace wormpath
