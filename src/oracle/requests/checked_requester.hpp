#pragma once

#include <cstdint>
#include <memory>

#include "oracle/requests/api_health.hpp"
#include "oracle/requests/done.hpp"
#include "oracle/requests/probe_names.hpp"
#include "oracle/requests/requester.hpp"

namespace wormpath {

/// Makes the requests that a run depends on, which are pages of lists and lookups of names. It
/// reports each reply to ApiHealth, waits out overloads, and makes the extra requests that show
/// whether a failure is the fault of one node, of the page size, of the token or of the server.
///
/// The arguments of a task must outlive it.
class CheckedRequester {
 public:
  CheckedRequester(const Endpoint& endpoint, const ApiOptions& options, Cache& cache,
                   Dispatcher& dispatcher, Requester& requester, ApiHealth& health,
                   ProbeNames& probe_names)
      : endpoint_(endpoint),
        options_(options),
        cache_(cache),
        dispatcher_(dispatcher),
        requester_(requester),
        health_(health),
        probe_names_(probe_names) {}

  /// Throws Error if the server rejects the page size, or if no reply has ever had the form that
  /// the configuration describes.
  Task<Reply> ask(const Question& question, RequestTracker& tracker);
  /// Finds out whether the API works, for a run that ends while ApiHealth::is_in_doubt.
  Task<Done> settle_doubts(RequestTracker& tracker);

 private:
  enum class Attempts { one, all };

  Task<Requester::Result> ask_despite_overload(const Question& question, RequestTracker& tracker);
  /// Throws Error if the rejected request passes with the smallest page size.
  Task<Done> check_page_size(const Question& question, const Reply& rejection,
                             RequestTracker& tracker);
  Task<ApiHealth::Probe> probe_with_known_list(RequestTracker& tracker, Attempts attempts);
  /// Asks about names of the user's job until one is found. It is for a store without a list.
  Task<ApiHealth::Probe> probe_with_names(RequestTracker& tracker);
  bool must_test_before_budget_ends() const;
  std::uint64_t budget_left() const;
  Task<Done> test_api(RequestTracker& tracker, ApiHealth::Occasion occasion);

  const Endpoint& endpoint_;
  const ApiOptions& options_;
  Cache& cache_;
  Dispatcher& dispatcher_;
  Requester& requester_;
  ApiHealth& health_;
  ProbeNames& probe_names_;
  bool early_test_has_failed_ = false;  ///< A test before the budget's end confirmed nothing.
  bool page_size_checked_ = false;
  bool lacks_token_check_ = false;  ///< The server has no working `auth.check_url`.
  /// Points at a local variable of `test_api`, so it expires when that task ends or is abandoned.
  std::weak_ptr<Done> running_test_;
};

}  // namespace wormpath
