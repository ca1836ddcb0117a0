#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "oracle/cache/cache.hpp"
#include "oracle/requests/callback_queue.hpp"
#include "oracle/requests/requester.hpp"

namespace wormpath {

/// Tells what is wrong with one node from what is wrong with the whole API.
///
/// "No such node" may mean a wrong address or a proxy, "private" a bad key, and a failure a server
/// that is down. Such replies are believed once a good reply has followed them. If none comes, the
/// watchdog asks for a list that is known to be good, and ends the run if that fails too.
class ApiHealth {
 public:
  ApiHealth(const Endpoint& endpoint, Requester& requester, Dispatcher& dispatcher, Cache& cache,
            CallbackQueue& callbacks, const ApiOptions& options);

  /// Asks, and keeps watch on the reply. Throws Error if the configuration has never fitted one.
  /// The arguments must outlive the task.
  Task<Reply> ask(const Question& question, Bill& bill);
  /// For a kind of request that the server may lack: how it fails says nothing about the API.
  Task<std::vector<Reply>> ask_optional(std::span<const Question> questions, Bill& bill);
  /// The same for several nodes' lists. A page in the reply shows that the API is sound.
  Task<std::vector<Reply>> ask_batch(std::span<const Question> questions, Bill& bill);
  /// Whether the server has turned out to lack `profile` or `link` questions.
  bool lacks(Question::Kind kind) const { return lacking_.contains(kind); }
  /// Says so, the first time.
  void go_without(Question::Kind kind, const std::string& why);
  /// Runs `record` now if the latest reply can be believed, or else when it can.
  void when_confirmed(std::function<void()> record);
  /// Tells the user, the first few times, of a node that is left out or cut short.
  void report(const Profile& node, std::string_view what, const std::string& problem);
  /// For the end of a run: clears up any doubt about the key, or about a run of nothing but
  /// failures.
  Task<bool> conclude(Bill& bill);

  bool has_doubts() const {
    return !held_.empty() || key_doubts_ > 0 || (failures_ > 0 && !ever_good_);
  }

  Stop stop() const { return stop_; }
  const std::string& failure() const { return failure_; }

 private:
  enum class Probe { good, bad, unknown };

  Task<Requester::Result> ask_patiently(const Question& question, Bill& bill);
  Task<bool> check_page_size(const Question& question, Bill& bill);
  Task<Probe> try_known_good(Bill& bill, bool one_attempt);
  Task<bool> test_api(Bill& bill, bool last_chance);
  void count(const Question& question, const Reply& reply);
  void note_good();
  void end_run(Stop stop, bool forbidden = false);

  const Endpoint& endpoint_;
  Requester& requester_;
  Dispatcher& dispatcher_;
  Cache& cache_;
  CallbackQueue& callbacks_;
  const ApiOptions& options_;
  std::set<Question::Kind> lacking_;
  std::set<Question::Kind> offered_;  ///< Optional kinds that have worked in this run.
  bool ever_good_;
  bool good_this_run_ = false;
  bool page_size_checked_ = false;
  bool key_check_tried_ = false;
  /// Alive while a test is under way, and no longer if that is abandoned.
  std::weak_ptr<bool> test_;
  std::vector<std::function<void()>> held_;
  // Since the last good reply:
  int key_doubts_ = 0;
  int outages_ = 0;
  int oddities_ = 0;
  std::optional<Instant> overloaded_since_;
  std::string last_problem_;

  bool latest_in_doubt_ = false;
  int failures_ = 0;
  int reports_ = 0;
  Stop stop_ = Stop::none;
  std::string failure_;
};

}  // namespace wormpath
