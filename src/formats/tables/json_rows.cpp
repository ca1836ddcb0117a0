#include "formats/tables/json_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "text/characters.hpp"

namespace wormpath {
namespace {

bool is_our_answer(const JsonRecord& record) {
  const auto is_lower_bound = [](const JsonField& field) { return field.key == "lower_bound"; };
  return std::any_of(record.fields.begin(), record.fields.end(), is_lower_bound) &&
         record.find("status") != nullptr;
}

}  // namespace

JsonRows::JsonRows(TextReader text, TextFormat format, RowsHold content)
    : json_(std::move(text)), format_(format), content_(content) {
  if (format == TextFormat::json_array) json_.enter();
}

TableFacts JsonRows::facts() const {
  TableFacts facts{.name = json_.position().file_name(),
                   .unit = format_ == TextFormat::json_lines ? "line" : "item"};
  if (shape_ == JsonRecord::Shape::scalar) facts.headings = {"name"};
  for (Node key = 0; shape_ == JsonRecord::Shape::object && key < keys_.size(); ++key) {
    facts.headings.emplace_back(keys_.text(key));
  }
  return facts;
}

std::optional<TableRow> JsonRows::next() {
  while (move_to_row()) {
    const std::size_t number =
        format_ == TextFormat::json_lines ? json_.position().line() : ++rows_read_;
    const JsonRecord& record = json_.read_record();
    if (record.fields.empty()) continue;
    check_shape(record.shape);
    cells_.assign(record.shape == JsonRecord::Shape::object ? keys_.size() : 0, {});
    const Strings strings = is_our_answer(record) ? Strings::exact : Strings::as_typed;
    for (const JsonField& field : record.fields) place(field, strings);
    return TableRow{cells_, number};
  }
  return std::nullopt;
}

bool JsonRows::move_to_row() {
  if (format_ == TextFormat::json_lines) return json_.peek() != TextScanner::end;
  if (ended_ || json_.next_item()) return !ended_;
  json_.expect_end();
  ended_ = true;
  return false;
}

void JsonRows::check_shape(JsonRecord::Shape shape) {
  if (shape == JsonRecord::Shape::scalar && content_ == RowsHold::pairs) {
    json_.position().fail(
        "this JSON value is not a pair; write each row as {\"source\": ..., \"target\": ...}");
  }
  if (shape != shape_.value_or(shape)) {
    json_.position().fail(
        "this JSON value differs in kind from the rows above it; write each row as an object");
  }
  shape_ = shape;
}

void JsonRows::place(const JsonField& field, Strings strings) {
  // Records can use data as keys, and every key would then widen all rows below it.
  constexpr std::size_t max_columns = 1'000;
  const std::optional<Node> column =
      keys_.size() < max_columns ? keys_.intern(field.key) : keys_.find(field.key);
  if (!column) return;
  if (*column >= cells_.size()) cells_.resize(*column + 1);
  if (field.kind == JsonField::Kind::null) return;
  const std::string_view text =
      strings == Strings::exact ? std::string_view(field.text) : trim_blanks(field.text);
  if (!cells_[*column].text.empty() && cells_[*column].text != text) {
    json_.position().fail(
        fmt::format("the key {} has two values in one record; remove one", excerpt(field.key)));
  }
  cells_[*column] = {.text = text, .quoted = strings == Strings::exact};
}

}  // namespace wormpath
