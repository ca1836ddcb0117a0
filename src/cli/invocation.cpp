#include "cli/invocation.hpp"

#include <utility>

#include "cli/call_options.hpp"
#include "cli/input_flags.hpp"
#include "cli/signals.hpp"

namespace wormpath::cli {

Invocation::Invocation(const Settings& given)
    : settings(given),
      console(given.quiet ? Console::Verbosity::quiet : Console::Verbosity::normal) {
  check_source_flags(settings);
  if (!settings.summary.empty()) summary_file_.emplace(settings.summary, "--summary", settings);
}

Session& Invocation::start_session(Access access,
                                   const std::function<void(SessionOptions&)>& adapt) {
  access_ = access;
  Settings effective = settings;
  effective.offline = settings.offline || access == Access::store_only;
  SessionOptions options = session_options(effective);
  const auto say = [this](const std::string& text) { console.say(text); };
  if (auto* api = std::get_if<ApiOptions>(&options.source); api != nullptr && settings.verbose)
    api->on_request = say;
  options.spell = spell;
  if (!settings.quiet) options.on_notice = say;
  options.on_warning = [this](const std::string& text) {
    const bool is_of_graph = !settings.graph.empty() && !source_is_open_;
    console.complain(is_of_graph ? warning_worded_for(InputFile::graph, settings, text) : text);
  };
  options.on_activity = [this](const Activity& activity) {
    offer_output_now_and_then();
    console.show(activity);
  };
  options.on_open = [this] {
    source_is_open_ = true;
    defer_interrupts();
  };
  options.interrupted = interrupted;
  if (adapt) adapt(options);
  Session& session = session_.emplace(std::move(options));
  release_locks_before_waiting_.emplace([&session] { session.release_store_locks(); });
  return session;
}

void Invocation::print_answer(const InquiryResult& answered) {
  write_answer(answered, settings.format, [this](std::string_view text) { console.print(text); });
}

std::optional<Report> Invocation::make_report(
    const std::function<Report(const ReportOptions&)>& make) {
  Session& session = session_.value();
  offer_output();
  // A batch that was interrupted earlier still gets a report of the answers that it has.
  const bool was_interrupted = interrupted();
  Report report = make({[&session](const People& people, std::span<const Node> nodes) {
                          return session.complete_profiles(people, nodes).people;
                        },
                        [&session] { return session.summary().spend.requests; }, interrupted});
  report_was_interrupted_ = report.interrupted;
  if (report.interrupted && !was_interrupted) return std::nullopt;
  return report;
}

void Invocation::write_report(ReportOutput& file,
                              const std::function<Report(const ReportOptions&)>& make) {
  if (const std::optional<Report> report = make_report(make)) file.write(*report, console);
}

Outcome Invocation::finish() {
  offer_output();
  if (session_) session_->close();
  // A command that needed no session still has a command line for its provenance.
  Summary summary = session_ ? session_->summary() : Session({.command = settings.words}).summary();
  const Outcome outcome = summary.ending.outcome;
  if ((!drain_output() || report_was_interrupted_) && outcome != Outcome::api_failed &&
      outcome != Outcome::interrupted)
    summary.ending = {Outcome::interrupted, Stop::interrupted, "Interrupted",
                      !settings.api.empty()};
  if (is_server_) summary.ending = {Outcome::interrupted, Stop::interrupted};
  if (source_is_open_ && access_ == Access::fetch) console.say(describe_spend(summary));
  explain(summary.ending);
  write_summary(summary);
  return summary.ending.outcome;
}

Outcome Invocation::fail(const Error& error) {
  try {
    if (session_) session_->close();
  } catch (const Error&) {
    // The first error is the one to report.
  }
  // The other files are read before the session starts, so a file error after that is the graph's.
  const bool is_of_graph =
      session_ && !settings.graph.empty() && error.kind() == ErrorKind::input_file;
  console.complain("wormpath: " + (is_of_graph ? worded_for(InputFile::graph, settings, error)
                                               : error.worded(spell)));
  if (session_ && source_is_open_) {
    Summary summary = session_->summary();
    summary.ending = {Outcome::bad_input};
    write_summary(summary);
  }
  return Outcome::bad_input;
}

void Invocation::explain(const Ending& ending) {
  if (ending.message.empty()) return;
  const std::string text =
      ending.message + "." +
      (ending.can_resume ? " What was fetched is kept: run the same command again to go on." : "");
  if (ending.outcome == Outcome::unfinished) return console.say(text);
  console.complain(ending.outcome == Outcome::api_failed ? "wormpath: " + text : text);
}

void Invocation::write_summary(const Summary& summary) {
  if (!summary_file_) return;
  summary_file_->write_whole(format_summary(summary));
  summary_file_.reset();
}

}  // namespace wormpath::cli
