#include "cli/distances.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "text/escape.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {

Distances::Distances(const std::vector<std::string>& names, bool directed) : directed_(directed) {
  std::unordered_set<std::string> seen;
  for (const std::string& name : names) {
    if (seen.insert(name).second) names_.push_back(name);
  }
  const std::size_t count = names_.size();
  constexpr std::size_t most_names = 2000;
  if (count < 2 || count > most_names) {
    throw Error(ErrorKind::input_file,
                fmt::format("--among takes from 2 to {} different names, and the file has {}",
                            with_commas(most_names), with_commas(count)));
  }
  cells_.resize(count * count);
  for (std::size_t from = 0; from < count; ++from) {
    cells_[from * count + from] = "0";
    for (std::size_t to = directed ? 0 : from; to < count; ++to) {
      if (from == to) continue;
      inquiries_.push_back({names_[from], names_[to]});
      places_.emplace_back(from, to);
    }
  }
}

void Distances::note(std::size_t index, const Answer& answer) {
  const auto [from, to] = places_[index];
  std::string& cell = cells_[from * names_.size() + to];
  if (answer.status == Status::no_path) cell = "inf";
  if (!answer.path.empty()) cell = (answer.exact() ? "" : "<=") + std::to_string(answer.length());
  if (!directed_) cells_[to * names_.size() + from] = cell;
}

std::string Distances::as_csv() const {
  std::string csv = "source";
  for (const std::string& name : names_) csv += "," + csv_field(name);
  for (std::size_t from = 0; from < names_.size(); ++from) {
    csv += "\n" + csv_field(names_[from]);
    for (std::size_t to = 0; to < names_.size(); ++to) csv += "," + cell(from, to);
  }
  return csv + "\n";
}

}  // namespace wormpath::cli
