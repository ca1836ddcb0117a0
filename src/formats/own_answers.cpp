#include "formats/own_answers.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "text/escape.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

/// Parses a cell that may hold a JSON array, and returns an empty array if it does not.
nlohmann::json array_in(const std::string& cell) {
  constexpr std::size_t deepest = 2;
  if (!cell.starts_with('[')) return nlohmann::json::array();
  const auto is_shallow = [](int depth, auto, auto&) {
    return std::cmp_less_equal(depth, deepest);
  };
  nlohmann::json parsed = nlohmann::json::parse(cell, is_shallow, false);
  return parsed.is_array() ? parsed : nlohmann::json::array();
}

OwnAnswers::Path strings_of(const nlohmann::json& array) {
  const auto is_string = [](const nlohmann::json& entry) { return entry.is_string(); };
  const bool are_strings = array.is_array() && std::all_of(array.begin(), array.end(), is_string);
  return are_strings ? array.get<OwnAnswers::Path>() : OwnAnswers::Path();
}

OwnAnswers::Path split_chain(std::string_view chain) {
  constexpr std::string_view separator = " > ";
  OwnAnswers::Path nodes;
  for (std::size_t at = 0; (at = chain.find(separator)) != chain.npos;) {
    nodes.emplace_back(chain.substr(0, at));
    chain.remove_prefix(at + separator.size());
  }
  nodes.emplace_back(chain);
  return nodes;
}

}  // namespace

OwnAnswers::OwnAnswers(OwnTable& table)
    : table_(table),
      ends_{table.column("source"), table.column("target")},
      end_ids_{table.column("source_id"), table.column("target_id")},
      path_(table.column("path")),
      names_(table.column("names")),
      length_(table.column("length")),
      paths_(table.column("paths")),
      paths_names_(table.column("paths_names")),
      path_count_(table.column("path_count")),
      api_(table.column("api")) {}

OwnAnswers::Path OwnAnswers::nodes_in(OwnTable::Column column) const {
  const std::string cell = table_.text(column);
  const std::optional<double> length = parse_number<double>(table_.text(length_));
  if (cell.empty() || !length) return {};
  for (const Path& nodes : {strings_of(array_in(cell)), split_chain(cell)}) {
    if (static_cast<double>(nodes.size()) == *length + 1) return nodes;
  }
  return {};
}

std::vector<OwnAnswers::NamedPath> OwnAnswers::paths() const {
  std::vector<NamedPath> paths;
  if (table_.text(path_).empty()) return paths;
  paths.push_back({nodes_in(path_), nodes_in(names_)});
  if (paths.front().ids.empty()) {
    table_.fail(excerpt(table_.text(path_)) +
                " cannot be split into its ids; write the answers with $(format) jsonl");
  }
  const nlohmann::json ids = array_in(table_.text(paths_));
  const nlohmann::json names = array_in(table_.text(paths_names_));
  for (std::size_t i = 0; i < ids.size(); ++i)
    paths.push_back({strings_of(ids[i]), i < names.size() ? strings_of(names[i]) : Path()});
  for (NamedPath& path : paths) {
    if (path.names.size() != path.ids.size()) path.names.clear();
  }
  return paths;
}

std::array<std::string, 2> OwnAnswers::api_ids() const {
  const bool is_from_api = !api().empty();
  const Path path = nodes_in(path_);
  std::array<std::string, 2> ids;
  for (std::size_t end = 0; end < ids.size(); ++end) {
    ids[end] = table_.text(end_ids_[end]);
    const bool became_float = is_float_of_integer(ids[end]) && !table_.is_quoted(end_ids_[end]);
    if (became_float || table_.is_damaged(end_ids_[end])) ids[end].clear();
    if (!path.empty()) ids[end] = end == 0 ? path.front() : path.back();
    if (is_from_api) continue;
    // Earlier releases name no API, and only an API could then turn a name into another id. A graph
    // with names is usually an export, so a number that was asked about is an id.
    const bool is_as_typed = ids[end] == table_.text(ends_[end]);
    if (table_.has(api_) ? !is_as_typed || !is_integer(ids[end]) : is_as_typed) ids[end].clear();
  }
  return ids;
}

bool OwnAnswers::continues_answer() {
  if (!table_.has(path_count_) || table_.has(paths_)) return false;
  const std::array pair{table_.text(ends_[0]), table_.text(ends_[1])};
  const std::string path = table_.text(path_);
  // A pair that was asked twice in a row starts again with a path that is listed already.
  if (std::exchange(listed_pair_, pair) == pair && listed_paths_.insert(path).second) return true;
  listed_paths_ = {path};
  return false;
}

}  // namespace wormpath
