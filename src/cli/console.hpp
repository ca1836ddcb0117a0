#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

#include "http/rate.hpp"
#include "wormpath/network.hpp"

namespace wormpath::cli {

/// Standard error: messages, and progress as a bar on a terminal or an occasional line elsewhere.
/// All text is made printable here.
class Console {
 public:
  explicit Console(bool quiet);
  ~Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  /// Silent under --quiet.
  void say(std::string_view line);
  void complain(std::string_view line);

  /// The limits from which the time left is estimated.
  void set_rates(std::vector<Rate> rates) { rates_ = std::move(rates); }
  void progress(const Progress& progress);
  /// For work that the user has not asked for: it is shown at once, and then at each quarter.
  void unforeseen_progress(const Progress& progress);
  /// What a single inquiry has found so far.
  void set_finding(std::string text) { finding_ = std::move(text); }
  void activity(std::uint64_t requests, std::chrono::milliseconds quota_wait);
  /// Call before writing to standard output, which may be the same terminal.
  void clear_bar();

 private:
  using Time = std::chrono::steady_clock::time_point;

  struct Mark {
    Time time;
    std::uint64_t done = 0;
    std::uint64_t requests = 0;
  };

  void refresh();
  /// `bar_width` may be zero; `terse` abbreviates.
  std::string status_line(Time now, std::size_t bar_width, bool terse) const;
  std::optional<double> seconds_left(Time now) const;

  bool quiet_;
  bool terminal_;
  bool bar_shown_ = false;
  std::vector<Rate> rates_;
  std::string stage_;
  std::string finding_;
  std::uint64_t done_ = 0;
  std::uint64_t total_ = 0;
  Mark start_;  ///< Estimates go by the latter part of the work, since its start costs the most.
  Mark next_start_;
  std::uint64_t requests_ = 0;
  std::chrono::milliseconds quota_wait_{0};
  Time next_refresh_;
};

/// The local time of day `from_now` ahead, with the date if that is far.
std::string clock_time(Duration from_now);
std::int64_t unix_ms_now();

}  // namespace wormpath::cli
