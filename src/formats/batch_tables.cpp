#include "formats/batch_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <span>
#include <unordered_set>
#include <utility>

#include "formats/graphs/graph_file_rows.hpp"
#include "formats/link_reader.hpp"
#include "formats/name_list.hpp"
#include "formats/open_table.hpp"
#include "formats/own_lists.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

/// Collects the cells of a table that hold no node, if they are to be kept.
class OtherCells {
 public:
  OtherCells(OtherColumns wanted, const Table& table, const Header& header,
             std::initializer_list<std::size_t> node_columns)
      : is_wanted_(wanted == OtherColumns::keep), table_(table), is_taken_(header.headings.size()) {
    if (!is_wanted_) return;
    const Sample data = table.sample().subspan(header.rows_above_data);
    is_taken_.resize(std::max({is_taken_.size(), widest(data), std::max(node_columns) + 1}));
    for (const std::size_t column : node_columns) is_taken_[column] = true;
    for (std::size_t column = 0; column < is_taken_.size(); ++column) {
      const auto is_filled = [&](const SampleRow& row) { return !row[column].empty(); };
      if (is_taken_[column] || (header[column].empty() && std::ranges::none_of(data, is_filled)))
        continue;
      is_taken_[column] = true;
      others_.headings.emplace_back(header[column]);
      others_.positions.push_back(column);
    }
  }

  void add(std::span<const Field> cells, std::size_t row_number) {
    if (!is_wanted_) return;
    for (std::size_t column = 0; column < cells.size(); ++column) {
      const std::string_view text = cells[column].text;
      if (valid_utf8_prefix(text) < text.size())
        table_.fail(row_number,
                    excerpt(text) + " is not UTF-8; save the file as UTF-8, or pass $(encoding)");
      if (!text.empty() && (column >= is_taken_.size() || !is_taken_[column])) {
        table_.fail(row_number, excerpt(text) +
                                    " is in a column that the first rows lack; give it a heading, "
                                    "or leave out $(keep_columns)");
      }
    }
    std::vector<std::string>& row = others_.rows.emplace_back();
    for (const std::size_t column : others_.positions)
      row.emplace_back(column < cells.size() ? cells[column].text : "");
    others_.row_numbers.push_back(row_number);
  }

  BatchInput::Others take() { return std::move(others_); }

 private:
  bool is_wanted_;
  const Table& table_;
  std::vector<bool> is_taken_;  ///< For each column, whether it holds nodes or is kept.
  BatchInput::Others others_;
};

/// Returns the GraphML file that wormpath exported, if the table is one, or else null.
const GraphFile* exported_graph_in(const Table& table) {
  const auto* rows = dynamic_cast<const GraphFileRows*>(&table.source());
  const bool is_exported = rows != nullptr && rows->file().id_kind == GraphFile::IdKind::exported;
  return is_exported ? &rows->file() : nullptr;
}

bool has_api_ids(const GraphFile& exported) {
  for (Node node = 0; node < exported.ids.size(); ++node) {
    if (is_exported_api_id(exported.ids.text(node), exported.names.shown(node))) return true;
  }
  return false;
}

/// Whether the table is a GraphML file exported from an API, and `column` has its ids.
bool holds_exported_ids(const Table& table, std::size_t column) {
  const GraphFile* exported = exported_graph_in(table);
  return exported != nullptr && !table.facts().headings.at(column).ends_with("label") &&
         has_api_ids(*exported);
}

void record_pairs_as_ids(BatchInput& input) {
  for (const auto& [source, target] : input.pairs)
    input.recorded.ids.insert(input.recorded.ids.end(), {source, target});
}

/// Gives each of `count` pairs or names an empty row of other cells, if those are to be kept.
BatchInput::Others no_other_cells(std::size_t count, OtherColumns others) {
  BatchInput::Others cells;
  for (std::size_t row = 1; others == OtherColumns::keep && row <= count; ++row) {
    cells.rows.emplace_back();
    cells.row_numbers.push_back(row);
  }
  return cells;
}

/// Returns the edges of an export. Its ids are taken literally, even if they look like markup.
BatchInput pairs_of_export(const GraphFile& file, OtherColumns others) {
  BatchInput input{.others = no_other_cells(file.links.size(), others)};
  for (const auto [source, target] : file.links)
    input.pairs.push_back({std::string(file.ids.text(source)), std::string(file.ids.text(target))});
  if (has_api_ids(file)) record_pairs_as_ids(input);
  return input;
}

/// Returns the nodes of an export. Its ids are taken literally, even if they look like markup.
BatchInput names_of_export(const GraphFile& file, OtherColumns others) {
  BatchInput input{.others = no_other_cells(file.ids.size(), others)};
  for (Node node = 0; node < file.ids.size(); ++node) input.names.emplace_back(file.ids.text(node));
  if (has_api_ids(file)) input.recorded.ids = input.names;
  return input;
}

}  // namespace

BatchInput read_pair_table(const std::string& path, const ReadOptions& options,
                           OtherColumns others) {
  Table table = open_table(path, options, RowsHold::pairs);
  if (std::optional<OwnTable> own = OwnTable::recognize(table, options))
    return read_own_pairs(*own, options, others);
  if (const GraphFile* file = exported_graph_in(table); file != nullptr && options.columns.empty())
    return pairs_of_export(*file, others);
  LinkReader reader(std::move(table), options);
  OtherCells cells(others, reader.table(), reader.header(),
                   {reader.columns().source, reader.columns().target});
  BatchInput input;
  while (const std::optional<NamedLink> link = reader.next()) {
    input.pairs.push_back({std::string(link->source), std::string(link->target)});
    cells.add(reader.cells(), reader.row_number());
  }
  std::unordered_set<std::string_view> names;  // Few files need it, so it is filled on first use.
  reader.finish([&](std::string_view name) {
    if (names.empty()) {
      for (const auto& [source, target] : input.pairs) names.insert({source, target});
    }
    return names.contains(name);
  });
  input.others = cells.take();
  if (holds_exported_ids(reader.table(), reader.columns().source) &&
      holds_exported_ids(reader.table(), reader.columns().target))
    record_pairs_as_ids(input);
  return input;
}

BatchInput read_name_table(const std::string& path, const ReadOptions& options, OtherColumns others,
                           std::size_t max_names) {
  Table table = open_table(path, options, RowsHold::names);
  if (std::optional<OwnTable> own = OwnTable::recognize(table, options))
    return read_own_names(*own, options, others, max_names);
  if (const GraphFile* file = exported_graph_in(table);
      file != nullptr && options.columns.empty()) {
    if (file->ids.size() > max_names) table.fail(0, too_many_names(max_names));
    return names_of_export(*file, others);
  }
  NameReader reader(std::move(table), options);
  OtherCells cells(others, reader.table(), reader.header(), {reader.column()});
  BatchInput input;
  while (const std::optional<std::string_view> name = reader.next()) {
    if (input.names.size() == max_names)
      reader.table().fail(reader.row_number(), too_many_names(max_names));
    input.names.emplace_back(*name);
    cells.add(reader.cells(), reader.row_number());
  }
  if (input.names.empty() && options.notice)
    options.notice(reader.table().facts().name + " holds no names.");
  input.others = cells.take();
  if (holds_exported_ids(reader.table(), reader.column())) input.recorded.ids = input.names;
  return input;
}

}  // namespace wormpath
