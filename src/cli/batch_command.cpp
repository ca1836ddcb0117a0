#include <fmt/format.h>

#include "cli/answering.hpp"
#include "cli/commands.hpp"
#include "cli/distances.hpp"
#include "cli/reports.hpp"
#include "formats/name_list.hpp"
#include "routing/planning/projection.hpp"
#include "wormpath/steps.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

/// Tells, early in a long batch without a budget, what it is going to cost.
class Forecast {
 public:
  Forecast(Run& run, std::size_t pairs)
      : run_(run),
        pairs_(pairs),
        given_(run.settings.budget || run.settings.offline || run.settings.among) {}

  void add(const Answer& answer) {
    if (given_) return;
    ++done_;
    spent_ += answer.requests;
    const bool enough_to_go_by = done_ >= 50 || (done_ >= 5 && watch_.seconds() > 20);
    if (!enough_to_go_by || spent_ < 50) return;
    given_ = true;
    const double total =
        static_cast<double>(spent_) *
        cost_growth(run_.source().facts() != nullptr && run_.source().facts()->steps() != nullptr,
                    done_, pairs_);
    if (pairs_ >= 4 * done_ && total >= 1000) announce(total);
  }

 private:
  void announce(double total) {
    const auto rounded = [](double requests) {
      return static_cast<std::uint64_t>(std::llround(requests / 100)) * 100;
    };
    const double seconds = seconds_under(run_.rates(), total);
    run_.console.say(fmt::format(
        "Projected from the first {} pairs: roughly {} requests for all {}{}.", done_,
        with_commas(rounded(total)), with_commas(pairs_),
        run_.rates().empty() ? ""
        : seconds >= 360     ? fmt::format(", {:.1f} hours at the current quota", seconds / 3600)
                             : ", under 0.1 hours at the current quota"));
    const Settings& settings = run_.settings;
    const bool proving = settings.method == Method::exact ||
                         (settings.method == Method::automatic && settings.core_size.empty());
    run_.console.say(fmt::format(
        "For less: --method auto --budget {} plans that spend for near-shortest paths{}. "
        "Stopping now loses nothing.",
        rounded(total / 2),
        proving && !settings.max_error ? "; --max-error 1 saves about a third" : ""));
  }

  Run& run_;
  std::size_t pairs_;
  bool given_;
  std::size_t done_ = 0;
  std::uint64_t spent_ = 0;
  Stopwatch watch_;
};

void show_distribution(Run& run, const BatchTally& tally) {
  run.console.say(
      tally.statuses() +
      (tally.by_length.empty() ? "." : fmt::format(". Mean length {:.2f}.", tally.mean_length())));
  const auto bins = tally.bins();
  if (bins.empty()) return;
  const std::uint64_t tallest = std::ranges::max(bins, {}, &BatchTally::Bin::pairs).pairs;
  for (const auto& bin : bins) {
    run.console.say(fmt::format("{:>8} hops {:>8} {}", bin.label(), with_commas(bin.pairs),
                                std::string((bin.pairs * 40 + tallest - 1) / tallest, '#')));
  }
}

Record summary_of(const BatchTally& tally, std::size_t answered) {
  Record lengths = Record::object();
  for (const auto& [length, pairs] : tally.by_length) lengths[std::to_string(length)] = pairs;
  return {{"pairs", answered},
          {"found", tally.count(Status::found)},
          {"exact", tally.proven},
          {"no_path", tally.count(Status::no_path)},
          {"not_found", tally.count(Status::not_found)},
          {"undecided", tally.count(Status::undecided)},
          {"lengths", lengths}};
}

void check_question_flags(const Settings& settings) {
  if (static_cast<int>(!settings.from.empty()) + static_cast<int>(!settings.to.empty()) +
          static_cast<int>(settings.among) >
      1)
    throw Error(ErrorKind::usage, "choose one of --from, --to and --among");
  if (!settings.matrix.empty() && !settings.among)
    throw Error(ErrorKind::usage, "--matrix goes with --among");
}

std::vector<Inquiry> inquiries_with_one_end(Run& run) {
  const Settings& settings = run.settings;
  std::vector<Inquiry> inquiries;
  for (const std::string& name : read_names(settings.pairs_file, run.read_options()))
    inquiries.push_back(settings.to.empty() ? Inquiry{settings.from, name}
                                            : Inquiry{name, settings.to});
  return inquiries;
}

}  // namespace

Exit batch_command(Run& run) {
  const Settings& settings = run.settings;
  check_question_flags(settings);
  std::optional<ReportFile> report;
  if (!settings.report.empty()) report.emplace(run);
  std::optional<OutputFile> matrix;
  if (!settings.matrix.empty()) matrix.emplace(settings.matrix, "--matrix", settings);
  std::optional<Distances> distances;
  std::vector<Inquiry> listed;
  if (settings.among) {
    const std::vector<std::string> names = read_names(settings.pairs_file, run.read_options());
    run.open();
    distances.emplace(names, run.source().traits().directed);
  } else {
    listed =
        (settings.from + settings.to).empty() ? read_inquiries(run) : inquiries_with_one_end(run);
  }
  const std::vector<Inquiry>& inquiries = distances ? distances->inquiries() : listed;

  constexpr std::size_t most_drawn = 5000;
  std::vector<std::pair<std::vector<Node>, bool>> paths;
  BatchTally tally;
  Forecast forecast(run, inquiries.size());
  const Answering answering =
      answer_all(run, inquiries, true, [&](std::size_t index, const Answer& answer) {
        if (distances) distances->note(index, answer);
        if (distances && report && answer.status == Status::found && paths.size() < most_drawn)
          paths.emplace_back(answer.path, answer.exact());
        tally.add(answer, report.has_value());
        forecast.add(answer);
      });
  const std::size_t answered = answering.report.answered;
  if (answered > 0 || inquiries.empty()) show_distribution(run, tally);
  run.summary_fields.update(summary_of(tally, answered));
  if (report && (answered > 0 || inquiries.empty())) {
    distances ? report->write_among(*distances, paths, tally, answering.report.audit)
              : report->write_batch(tally, answering.report.audit);
  }
  if (matrix && distances && answered > 0) {
    matrix->write(distances->as_csv());
    matrix->commit();
  }
  return tally.count(Status::undecided) > 0 || answering.unfinished ? Exit::unfinished : Exit::done;
}

}  // namespace wormpath::cli
