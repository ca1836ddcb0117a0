#include "formats/delimited_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/delimiter.hpp"
#include "formats/lookalikes.hpp"
#include "formats/own_table.hpp"
#include "text/characters.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

/// Returns a comment in lower case, without its leading "#" or "%".
Row comment_body(std::string_view comment) {
  comment.remove_prefix(std::min(comment.find_first_not_of("#% \t"), comment.size()));
  return {ascii_lowercase(comment)};
}

}  // namespace

DelimitedRows::DelimitedRows(std::unique_ptr<RowReader> lines, const ReadOptions& options,
                             RowsHold content)
    : lines_(std::move(lines)), facts_{.name = lines_->name(), .unit = "line"} {
  const std::optional<char> given =
      options.delimiter.empty() ? lines_->declared_delimiter() : parse_delimiter(options.delimiter);
  if (content == RowsHold::pairs && read_banner()) {
    facts_.headings = {"source", "target"};
    if (!matrix_) delimiter_ = given.value_or(' ');
  } else {
    if (const std::vector<Row>& top = lines_->sample();
        !top.empty() && is_answer_as_text(top[0].text)) {
      lines_->fail(top[0].line,
                   "these are answers as text, which shows names without their ids; write them "
                   "with --format csv or --format jsonl to read them again");
    }
    refuse_structured_formats(*lines_);
    delimiter_ = given                        ? *given
                 : content == RowsHold::pairs ? detect_delimiter(*lines_, options)
                                              : detect_delimiter_of_names(*lines_, options);
    delimiter_is_guessed_ = options.delimiter.empty();
    facts_.undirected = comment_body(lines_->first_comment()).text.starts_with("undirected graph");
    for (const Row& comment : {comment_body(lines_->last_comment()), Row{lines_->last_comment()}})
      facts_.comment_headings.push_back(split_row(comment, delimiter_).cells);
  }
  facts_.is_split_at_spaces = delimiter_ == ' ';
  splitter_ = FieldSplitter(delimiter_);
}

bool DelimitedRows::read_banner() {
  if (!lines_->first_comment().starts_with('%')) return false;
  const SampleRow banner = split_row(comment_body(lines_->first_comment()), ' ');
  if (banner[0] == "matrixmarket") {
    const MatrixHeading heading = read_matrix_heading(*lines_, banner);
    if (heading.size_is_row) lines_->next();
    facts_.undirected = heading.symmetric;
    matrix_ = heading.size;
    return true;
  }
  if (banner.width() > 2) return false;
  if (banner[0] == "bip") {
    lines_->fail(1,
                 "this KONECT network is bipartite, so the same number means a different node in "
                 "each column; give each column's ids a prefix and remove this line");
  }
  facts_.undirected = banner[0] == "sym";
  return banner[0] == "sym" || banner[0] == "asym";
}

std::optional<TableRow> DelimitedRows::next() {
  const Row* line = lines_->next();
  if (line == nullptr) {
    if (matrix_ && matrix_entries_ != matrix_->entries) {
      lines_->fail(last_line_, fmt::format("the file ends after {} entries, but its size line "
                                           "gives {}; download it again, or correct the size line",
                                           matrix_entries_, matrix_->entries));
    }
    return std::nullopt;
  }
  TableRow row{splitter_.split(line->text), line->line, line->after_blank, line->text};
  if (matrix_) check_matrix_entry(row);
  return row;
}

void DelimitedRows::check_matrix_entry(TableRow& row) {
  ++matrix_entries_;
  last_line_ = row.number;
  matrix_entry_.assign(row.cells.begin(), row.cells.end());
  for (std::size_t column = 0; column < 2 && column < matrix_entry_.size(); ++column) {
    std::string_view& id = matrix_entry_[column].text;
    const std::uint64_t index = parse_number<std::uint64_t>(id).value_or(0);
    if (index == 0 || index > matrix_->nodes) {
      lines_->fail(row.number, fmt::format("{} is not a Matrix Market index from 1 to {}; correct "
                                           "the entry or the size line",
                                           excerpt(id), matrix_->nodes));
    }
    id.remove_prefix(id.find_first_not_of('0'));
  }
  row.cells = matrix_entry_;
}

}  // namespace wormpath
