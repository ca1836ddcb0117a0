#pragma once

#include "cli/run.hpp"

namespace wormpath::cli {

/// For a graph that is written under OracleTraits::lists_omit_bystanders.
inline constexpr const char* bystanders_remark =
    "Accounts that are not people, such as organizations, may be left out: batches do not list "
    "them.";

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
  std::optional<std::int64_t> oldest_ms_;
  int refusals_ = 0;
  int misses_ = 0;
};

}  // namespace wormpath::cli
