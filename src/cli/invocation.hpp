#pragma once

#include <functional>
#include <optional>
#include <string>

#include "cli/console.hpp"
#include "cli/output_file.hpp"
#include "cli/result_files.hpp"
#include "cli/settings.hpp"
#include "cli/streams.hpp"
#include "wormpath/session.hpp"

namespace wormpath::cli {

/// One run of the program. It gives a command its session and its console, and afterwards prints
/// the closing lines, writes --summary and chooses the outcome.
class Invocation {
 public:
  /// Whether a command may spend requests. One that only reads the store opens it offline, and ends
  /// without a line about the requests spent.
  enum class Access { fetch, store_only };

  /// Throws Error unless the flags name the source that the command needs, and --summary can be
  /// written.
  explicit Invocation(const Settings& given);

  /// Makes the session that the flags describe. Call it once, after reading any input files.
  /// `adapt` may change the options first.
  Session& start_session(Access access = Access::fetch,
                         const std::function<void(SessionOptions&)>& adapt = {});

  /// Prints one answer, piece by piece.
  void print_answer(const InquiryResult& answered);

  /// Returns the report that `make` returns, given options that let it use the session. Returns
  /// nothing if an interrupt arrives meanwhile.
  std::optional<Report> make_report(const std::function<Report(const ReportOptions&)>& make);
  /// Writes the result of `make_report`. Without one, the file is left as it was.
  void write_report(ReportOutput& file, const std::function<Report(const ReportOptions&)>& make);

  /// Makes the run end as interrupted, however the latest call of the session ended. A server ends
  /// this way, since Ctrl-C is how it is stopped.
  void end_as_server() { is_server_ = true; }

  /// Closes the session after a command has returned, and tells the user how it ended.
  Outcome finish();
  /// Closes the session after a command has thrown, and prints the error.
  Outcome fail(const Error& error);

  const Settings& settings;
  Console console;
  /// Writes an option as a flag in messages. A command whose flags have other names replaces it.
  Error::Spelling spell = Error::as_flag;

 private:
  void explain(const Ending& ending);
  void write_summary(const Summary& summary);

  std::optional<OutputFile> summary_file_;
  Access access_ = Access::fetch;
  bool source_is_open_ = false;
  bool report_was_interrupted_ = false;
  bool is_server_ = false;
  std::optional<Session> session_;
  std::optional<BeforeWaiting> release_locks_before_waiting_;
};

}  // namespace wormpath::cli
