#include "oracle/accounts/listing_requester.hpp"

#include <span>
#include <utility>

namespace wormpath {

Task<Reply> ask_for_listing(RequestStack& requests, const Question& question,
                            RequestTracker& tracker) {
  using Kind = Reply::Kind;
  const Listing& listing = *question.listing;
  const std::span questions(&question, 1);
  Requester::Result result =
      co_await requests.requester.ask(questions, tracker, Requester::MismatchRetries::few);
  Reply& reply = result.replies.front();
  if (reply.kind == Kind::config_mismatch)
    throw Error(ErrorKind::configuration, "api", listing.config.name + ": " + reply.problem);
  if (reply.kind == Kind::good || reply.kind == Kind::gone || reply.kind == Kind::rejected)
    co_return std::move(reply);
  ApiHealth& health = requests.health;
  if (listing.is_on_other_host) {
    health.stop_at_other_host(listing.base.text(), reply.problem);
  } else if (result.intercepted && !result.server_down) {
    health.stop_at_protection(reply.problem);
  } else {
    health.note_problem(reply.problem);
    health.stop_run(reply.kind == Kind::fatal ? Stop::refused : Stop::unavailable);
  }
  co_return std::move(reply);
}

}  // namespace wormpath
