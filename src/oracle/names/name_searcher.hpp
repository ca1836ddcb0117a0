#pragma once

#include <optional>
#include <string>

#include "oracle/jobs/spend_counter.hpp"
#include "oracle/requests/request_stack.hpp"
#include "wormpath/results.hpp"

namespace wormpath {

/// Returns the text to search a service for, given what a user has typed so far. Returns nothing if
/// a search would be wasted on it, as on a single letter, an id or an address.
std::optional<std::string> text_to_search_for(const std::string& typed);

/// Asks an API's own search to complete a name, and stores the reply in the SearchTable. It makes
/// one attempt and does not wait for quota. What becomes of it has no effect on ApiHealth, and so
/// none on the search for paths.
class NameSearcher {
 public:
  using Outcome = NameSearchResult::Service;

  NameSearcher(const ApiOptions& options, Cache& cache, RequestStack& requests,
               const SpendCounter& counter)
      : options_(options), cache_(cache), requests_(requests), counter_(counter) {}

  /// `text` comes from `text_to_search_for`. No job may be under way. An interruption aborts the
  /// request at once, and gives `busy`.
  Outcome search(const std::string& text);

 private:
  Task<Outcome> ask(const std::string& text, RequestTracker& tracker);
  void store(const std::string& text, const Reply& reply);
  bool is_interrupted() const { return options_.interrupted && options_.interrupted(); }

  const ApiOptions& options_;
  Cache& cache_;
  RequestStack& requests_;
  const SpendCounter& counter_;
  bool has_worked_ = false;
  Duration pause_{0};  ///< The pause after the last failure. It doubles with each failure in a row.
  Instant paused_until_{0};
};

}  // namespace wormpath
