#pragma once

#include "cli/run.hpp"

namespace wormpath::cli {

/// What standard error says about the answers: names that were refused or nearly right, and how old
/// the facts behind them are.
class Remarks {
 public:
  explicit Remarks(Run& run) : run_(run) {}

  void note(const Inquiry& inquiry, const Answer& answer);
  void note_age(std::optional<std::int64_t> as_of);
  void close();

 private:
  void suggest(const std::string& typed);

  Run& run_;
  std::int64_t started_ms_ = unix_ms_now();
  std::optional<std::int64_t> oldest_ms_;
  int refusals_ = 0;
  int misses_ = 0;
};

}  // namespace wormpath::cli
