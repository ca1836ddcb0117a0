// Turns a question into calls of the session. An "attempt" is one such run. A question takes
// several if it is stopped and continued, or gives way to another, and each resumes from the store.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <stop_token>
#include <string>

#include "web/questions/findings.hpp"
#include "web/questions/question.hpp"
#include "wormpath/session.hpp"

namespace wormpath::web {

/// The limits and the callbacks of one attempt. The callbacks run on the thread that makes it.
struct Attempt {
  std::uint64_t budget = 0;
  std::stop_token cancel{};
  bool retries_api = false;  ///< Whether to try the API again, if it has failed before.
  /// Receives the activity, whose spend counts from the start of the attempt.
  std::function<void(const Activity&)> on_activity{};
  std::function<void(std::shared_ptr<const Findings>)> on_findings{};
};

struct AttemptEnd {
  enum class Kind : std::uint8_t {
    done,  ///< More requests would not improve the answer, or the source is offline.
    out_of_budget,
    interrupted,
    bad_input,
    api_failed,
    server_failed,  ///< The store, the configuration or the program itself is at fault.
  };

  Kind kind = Kind::done;
  std::uint64_t requests = 0;
  std::string message{};  ///< Says why the attempt failed, in words that the browser may see.
  /// The library's own account of a failure, for the terminal. It may name people and files.
  std::string details{};
};

/// Makes one attempt. It does not throw.
AttemptEnd make_attempt(Session& session, const Question& question, const Attempt& attempt);

}  // namespace wormpath::web
