#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

#include "wormpath/session.hpp"

namespace wormpath::cli {

/// What the user sees. Results go to standard output. Messages and progress go to standard error,
/// where progress is a bar on a terminal and an occasional line elsewhere.
class Console {
 public:
  enum class Verbosity { normal, quiet };
  /// What Activity::estimate measures.
  enum class Estimated { mean_hops, top_share };

  explicit Console(Verbosity verbosity);
  ~Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  /// Writes results, which must be safe for a terminal already.
  void print(std::string_view text);
  /// Writes a message unless the console is quiet. Control characters in it are escaped.
  void say(std::string_view line);
  /// Writes a message even if the console is quiet. Control characters in it are escaped.
  void complain(std::string_view line);
  /// Shows progress, if enough time has passed or something has changed that the user should see.
  void show(const Activity& activity);
  void show_estimates_as(Estimated estimated) { estimated_ = estimated; }

 private:
  using Time = std::chrono::steady_clock::time_point;

  /// Whether the activity is to be shown at once: a long wait has begun, or maintenance of the
  /// store has advanced by another quarter.
  bool is_news(const Activity& activity);
  void draw_bar(const Activity& activity);
  void clear_bar();

  const bool quiet_;
  const bool errors_on_terminal_;
  const bool output_on_terminal_;
  Estimated estimated_ = Estimated::mean_hops;
  bool bar_shown_ = false;
  bool in_long_wait_ = false;
  std::uint64_t maintenance_quarter_ = 0;  ///< From 1 to 5 during maintenance, and otherwise 0.
  Time next_refresh_;
};

}  // namespace wormpath::cli
