#include "oracle/requests/refusal_notices.hpp"

#include <fmt/format.h>

#include <chrono>

#include "http/limit_headers.hpp"

namespace wormpath {

void RefusalNotices::note(const std::string& address, int refusals, const Reply& reply,
                          const Response& response) {
  constexpr std::size_t most_notices = 5;
  // Short pauses are part of finding the server's pace, so more of them pass without a notice.
  const bool pauses_are_long = reply.wait >= std::chrono::seconds(10) ||
                               read_limit_headers(response.headers, {}).specify_a_wait();
  if (refusals < (pauses_are_long ? 2 : 5) || shown_.size() == most_notices) return;
  // The same message may come with a different time or request id each time.
  std::string words = reply.problem;
  std::erase_if(words, [](char letter) { return letter >= '0' && letter <= '9'; });
  if (!shown_.insert(words).second) return;
  callbacks_.notice(fmt::format("{} has refused a request {} times: {}. Waiting to try again.",
                                address, refusals, reply.problem));
}

}  // namespace wormpath
