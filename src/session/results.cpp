#include "wormpath/results.hpp"

#include <numeric>
#include <stdexcept>

namespace wormpath {

std::string_view word_for(Outcome outcome) {
  return std::array{"done", "no_path", "bad_input", "unfinished", "api_failed", "interrupted"}
      [static_cast<std::size_t>(outcome)];
}

std::string_view word_for(Stop stop) {
  return std::array{
      "", "budget", "offline", "interrupted", "refused", "unavailable"}[static_cast<std::size_t>(
      stop)];
}

std::string_view word_for(Edges edges) {
  return std::array{"mutual", "either", "directed"}[static_cast<std::size_t>(edges)];
}

void AnswerCounts::add(const Answer& answer) {
  ++by_status[static_cast<std::size_t>(answer.status)];
  if (answer.status != Status::found) return;
  ++by_length[answer.length()];
  if (!answer.exact()) return;
  ++proven;
  ++proven_by_length[answer.length()];
}

std::uint64_t AnswerCounts::total() const {
  return std::accumulate(by_status.begin(), by_status.end(), std::uint64_t{0});
}

double AnswerCounts::mean_length() const {
  double hops = 0;
  for (const auto& [length, pairs] : by_length) hops += static_cast<double>(length * pairs);
  return by_length.empty() ? 0 : hops / static_cast<double>(with(Status::found));
}

const Person& People::at(Node node) const {
  if (!table_) throw std::out_of_range("this result describes nobody");
  return table_->at(node);
}

Directory People::directory() const {
  const auto field = [this](auto member) {
    return [this, member](Node node) { return at(node).*member; };
  };
  return {field(&Person::id), field(&Person::name), field(&Person::discreet),
          field(&Person::profile_url)};
}

DistanceTable::DistanceTable(std::vector<std::string> names)
    : names_(std::move(names)), cells_(names_.size() * names_.size()) {
  for (std::size_t i = 0; i < names_.size(); ++i)
    cells_[i * names_.size() + i] = {Cell::Kind::proven};
}

DistanceTable DistanceTable::subset(const std::vector<std::size_t>& positions) const {
  DistanceTable part({});
  for (const std::size_t from : positions) {
    part.names_.push_back(names_.at(from));
    for (const std::size_t to : positions) part.cells_.push_back(at(from, to));
  }
  return part;
}

void DistanceTable::set(std::size_t from, std::size_t to, const Answer& answer) {
  Cell& cell = cells_[from * names_.size() + to];
  if (answer.status == Status::no_path) cell = {Cell::Kind::no_path};
  if (!answer.path.empty()) {
    cell = {answer.exact() ? Cell::Kind::proven : Cell::Kind::at_most,
            static_cast<std::uint32_t>(answer.length())};
  }
}

}  // namespace wormpath
