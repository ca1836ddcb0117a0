// Runs the questions of all tabs and scripts on one worker thread, and keeps the latest results.
#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <list>
#include <mutex>
#include <stop_token>
#include <string>
#include <thread>

#include "web/questions/job.hpp"

namespace wormpath::web {

/// Names a question on the server, and the tab that a request about it comes from.
struct Watch {
  std::string id{};
  std::string tab{};
};

/// A session makes one call at a time, and a call may wait an hour for quota. So a new question is
/// first tried on the store alone, and the running one is interrupted for that and then resumed.
///
/// It is thread-safe. A function that takes a Watch throws Refusal if the question is not kept.
class QuestionQueue {
 public:
  /// `log` receives the details of failures. The session must outlive the queue.
  QuestionQueue(Session& session, std::function<Time()> clock,
                std::function<void(const std::string&)> log);

  /// Finds the job for a question, or makes one. Throws Refusal if too many are active.
  Watch submit(Question question, Start how, std::uint64_t cap, const std::string& tab);
  /// Returns the state as soon as the job is not active, and at the latest after `patience`.
  JobState poll(const Watch& watch, std::chrono::milliseconds patience = {});
  void stop(const Watch& watch);
  void leave(const Watch& watch);
  /// Returns the state, without counting as a sign that any tab is watching.
  JobState state(const std::string& id);
  /// Lets a script's job be evicted. Until then it is kept, however many others come after it.
  void release(const Watch& watch);

 private:
  struct Entry {
    Job job;
    std::uint64_t arrival = 0;  ///< Orders the jobs of one rank.
    bool is_pinned = false;
  };

  Entry& entry_for(const std::string& id);
  Entry* next_in_line();
  std::size_t active_count() const;
  void review();
  void evict();
  void work(const std::stop_token& stop);
  void run(Job& job, std::unique_lock<std::mutex>& lock, const std::stop_token& stop);
  void supervise(const std::stop_token& stop);

  Session& session_;
  const std::function<Time()> clock_;
  const std::function<void(const std::string&)> log_;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::list<Entry> entries_;  ///< The most recently used comes first.
  std::uint64_t arrivals_ = 0;
  Time next_api_retry_{};  ///< The earliest time at which a script may retry an API that failed.
  // The threads come last, so that they end before the other members do.
  std::jthread worker_;
  std::jthread supervisor_;
};

}  // namespace wormpath::web
