// Turns the results of a Session into text, CSV, JSON, GraphML and HTML reports, so that every
// front end shows them alike. Nothing here prints, or writes a file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wormpath/results.hpp"

namespace wormpath {

/// The form of a result: lines for people, a line of JSON, or rows of CSV.
enum class Format : std::uint8_t { text, jsonl, csv };

// Every `format_` function returns whole lines, each with its newline.

/// Returns what comes before the first answer, which is a header for CSV and otherwise nothing.
std::string format_answers_header(const Circumstances& circumstances, Format format);
/// Returns one answer as the command line prints it. If all shortest paths were asked for, text and
/// CSV have a line for each listed path.
std::string format_answer(const InquiryResult& result, Format format);
/// Passes the text of `format_answer` to `write`, piece by piece, which takes little memory however
/// many paths the answer lists.
void write_answer(const InquiryResult& result, Format format,
                  const std::function<void(std::string_view)>& write);

/// Returns the headings under which a batch's output carries other columns of its input. A heading
/// that an answer can have too, in any case, gets "input_" in front. A blank heading becomes
/// "input", and a repeated one gets a number, as in "note_2".
std::vector<std::string> carried_headings(std::span<const std::string> input_headings);
/// Returns the header, with more columns at its end. `carried` comes from `carried_headings`.
std::string format_answers_header(const Circumstances& circumstances, Format format,
                                  std::span<const std::string> carried);
/// Writes one answer, followed by a cell for each of the `carried` headings. In JSON the cells are
/// strings. Text has no place for them.
void write_answer(const InquiryResult& result, Format format, std::span<const std::string> carried,
                  std::span<const std::string> cells,
                  const std::function<void(std::string_view)>& write);

/// Returns a CSV table with a row for each start node and a column for each target node. A cell is
/// "3" for a proven distance of three hops, "<=3" if a path of that length is not proven shortest,
/// "inf" for no path, and empty if nothing is known.
std::string format_distances(const DistanceTable& distances);
std::string format_core(const CoreResult& result, Format format);
std::string format_dropped_core(const DroppedCore& result, Format format);
std::string format_status(const StatusResult& result, Format format);
std::string format_store_status(const StoreFileStatus& status, Format format);
/// Says whether Session::forget found the node, and from how many lists it removed it.
std::string format_forgetting(const ForgetResult& result, Format format);
std::string format_probe_line(const ProbeLine& line);
/// Returns an experiment's results. As text, they are a table of cost and accuracy with a
/// recommendation. The other formats list every trial.
std::string format_experiment(const ExperimentResult& result, Format format);
/// Returns the line of JSON that the command line's --summary writes.
std::string format_summary(const Summary& summary);

/// Returns the command line's exit code for an outcome.
int exit_code_for(Outcome outcome);

/// Says why an answer is not a proven path, and what to try. It is empty for a proven path.
std::string explain(const InquiryResult& result);
/// Says how many requests were spent, and how long that took.
std::string describe_spend(const Summary& summary);
/// Says how accurate a batch's answers were, judging by the sample that was solved exactly.
std::string describe_audit(const AuditReport& audit);
/// Returns a sentence with the counts, followed by the lines of a histogram of the lengths.
std::vector<std::string> describe_counts(const AnswerCounts& counts);

/// Returns the word that `write_graph` writes for the state of a member's list. It is "unfetched"
/// if `state` is empty.
std::string_view word_for_state(std::optional<ListState> state);

enum class GraphFormat : std::uint8_t { csv, graphml };

/// Returns the format that a file name's extension asks for. Throws Error if the extension is
/// neither .csv nor .graphml.
GraphFormat graph_format_for(std::string_view file_name);

/// Passes the text of a graph file to `write`, piece by piece. Only GraphML has the members' hops,
/// and the members that have no edge.
void write_graph(const Subgraph& graph, GraphFormat format,
                 const std::function<void(std::string_view)>& write);

/// One chart or picture of a report. In its SVG, the element of each person has the attribute
/// `data-node` with their node number.
struct Figure {
  std::string name{};  ///< A word such as "picture" or "matrix", which differs within a report.
  std::string title{};
  std::string svg{};
  std::string caption{};
};

/// One table of a report. All of its text is plain, and must be escaped for use in a page.
struct ReportTable {
  std::string title{};
  std::vector<std::vector<std::string>> rows{};  ///< The first row has the headings.
  std::string caption{};
  std::size_t text_columns = 1;  ///< The columns after these hold numbers.
};

/// How a report shows one person.
struct ShownPerson {
  Node node = 0;
  std::string label{};
  bool unnamed = false;  ///< Whether the label is a placeholder for a name that is withheld.
};

/// A self-contained HTML page, which loads nothing from the internet and runs no script. A person
/// is left unnamed if they ask not to be shown to the public, or if it is not known whether they
/// do.
struct Report {
  std::string html{};
  std::string svg{};  ///< The picture alone. Empty if the report has none.
  /// Advice for the user, such as that installing Graphviz would give a clearer picture.
  std::vector<std::string> notices{};
  /// Whether Graphviz was stopped. The page is whole, but its picture has a plain layout.
  bool interrupted = false;

  // The remaining members are the parts of the page, for a program that arranges them itself.
  std::string title{};
  std::vector<std::string> findings{};  ///< The opening paragraphs, as plain text.
  std::vector<Figure> figures{};
  std::vector<ReportTable> tables{};
  std::vector<ShownPerson> people{};  ///< Everybody whom the report mentions.
  std::string methods{};              ///< A study's paragraph on its methods, as plain text.
  ReportTable provenance{};           ///< Each row is a heading and its value.
};

/// What the figures of a report are drawn for.
enum class FigureUse : std::uint8_t {
  /// Each is a whole SVG file, on white, with links to profiles and with its provenance as
  /// metadata. Graphviz arranges a picture if it is installed.
  file,
  /// Each is to be put inside a web page. It has no style attribute or element and no link, and it
  /// takes its text colour and its colour scheme from the page. Graphviz is not run, and
  /// Report::html stays empty.
  wide_page,
  /// The figures are drawn as for `wide_page`, but paths lead downwards and fit a phone's width.
  narrow_page,
};

/// The callbacks through which a report learns about the people whom it shows, and about the
/// requests that were spent.
struct ReportOptions {
  /// Fetches the names and privacy wishes that are missing for the given nodes, usually by calling
  /// Session::complete_profiles. If it is empty, the report makes no request.
  std::function<People(const People&, std::span<const Node>)> complete_profiles{};
  /// Returns the number of requests that the page states as spent. It is called after the profiles
  /// are completed. If it is empty, the page states no number.
  std::function<std::uint64_t()> requests{};
  /// Polled while Graphviz arranges a picture, which can take a minute. Returning true stops it.
  std::function<bool()> interrupted{};
  FigureUse figure_use = FigureUse::file;
};

/// Draws the paths of one answer. With Graphviz installed, this runs its program `dot`.
Report path_report(const InquiryResult& result, const ReportOptions& options = {});
/// Draws a neighborhood. Throws Error if the result has no members.
Report neighborhood_report(const NeighborhoodResult& result, const ReportOptions& options = {});

/// Makes the report of a batch from its answers, one at a time, so that they need not all be kept.
class BatchReportBuilder {
 public:
  BatchReportBuilder();
  ~BatchReportBuilder();
  BatchReportBuilder(const BatchReportBuilder&) = delete;
  BatchReportBuilder& operator=(const BatchReportBuilder&) = delete;

  /// Throws Error if the result is from another session than the earlier ones, or a `forget` lies
  /// between them, because their node numbers would then mean different people.
  void add(const InquiryResult& result);
  /// Charts the answers that were added, with the audit of `batch`. If `batch` is the result of
  /// Session::among, it also draws the paths and tabulates the distances. The answers that `batch`
  /// holds are not used.
  Report finish(const BatchResult& batch, const ReportOptions& options = {}) const;

 private:
  struct Collected;
  std::unique_ptr<Collected> collected_;
};

/// The Session call whose result a report shows. `among` is a batch of every pair among some names.
enum class ReportKind : std::uint8_t { path, neighborhood, batch, among };
/// Whether a file holds the whole HTML page, or only its SVG picture.
enum class ReportPart : std::uint8_t { page, picture };

/// Decides from a file name's extension whether the file is to hold Report::html or Report::svg.
/// Throws Error if the name asks for a format that this kind of report does not have.
ReportPart report_part_for(std::string_view file_name, ReportKind kind);
/// Decides from the extension of a file's name whether it is to hold a study's page or one of its
/// figures. Throws Error if the name asks for another format, such as PNG.
ReportPart report_part_for(std::string_view file_name);

/// Returns what to write to a file of the given name. That is the page, unless the name ends in
/// ".svg". A name that ends in a figure's name, as "study-matrix.svg" does, then gets that figure,
/// and any other name gets Report::svg.
const std::string& report_content(const Report& report, std::string_view file_name);

struct ReportFile {
  std::string name{};
  std::string content{};
};

/// Returns the files of an experiment, such as results.csv and report.html.
std::vector<ReportFile> experiment_files(const ExperimentResult& result);

}  // namespace wormpath
