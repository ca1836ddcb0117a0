// A fixture for tests that keep one Session open against the mock, as an interactive front end
// does.
#pragma once

#include <chrono>
#include <future>
#include <stop_token>
#include <string>
#include <vector>

#include "support/program.hpp"
#include "wormpath/session.hpp"

namespace wormpath::test {

class SessionTest : public ProgramTest {
 protected:
  /// Returns the options for the mock's preset and the fixture's store, with a generous rate.
  ApiOptions api_options() const {
    return {.api = dialect,
            .base_url = server->url(),
            .store = dir.path("store.sqlite"),
            .rates = {"100000/1s"},
            .concurrency = 1,
            .token = "",
            .contact = "tests@example.org"};
  }
  std::uint64_t served() const { return server->stats().requests; }
};

/// Runs a path on another thread, and keeps it waiting for quota until `cancel` is called. The
/// session's rate must not allow the path to be found.
class PathWaitingForQuota {
 public:
  PathWaitingForQuota(Session& session, const Inquiry& inquiry)
      : result_(std::async(std::launch::async, [this, &session, inquiry] {
          return session.path(inquiry, {.limits = {.cancel = stop_.get_token()}});
        })) {
    while (session.activity().quota_wait < std::chrono::seconds(10) &&
           result_.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready) {
    }
  }
  ~PathWaitingForQuota() { stop_.request_stop(); }
  PathWaitingForQuota(const PathWaitingForQuota&) = delete;
  PathWaitingForQuota& operator=(const PathWaitingForQuota&) = delete;

  PathResult cancel() {
    stop_.request_stop();
    return result_.get();
  }

 private:
  std::stop_source stop_;
  std::future<PathResult> result_;
};

inline std::vector<std::string> names_of(const std::vector<Person>& people) {
  std::vector<std::string> names;
  names.reserve(people.size());
  for (const Person& person : people) names.push_back(person.name);
  return names;
}

}  // namespace wormpath::test
