#include "web/questions/findings.hpp"

#include <span>

#include "wormpath/study_report.hpp"

namespace wormpath::web {

const StudyResult* Findings::study() const {
  if (const auto* separation = std::get_if<SeparationResult>(&result)) return separation;
  return std::get_if<BrokersResult>(&result);
}

const Person& Findings::person(Node node) const {
  if (completed.contains(node)) return completed.at(node);
  return std::visit([&](const auto& each) -> const Person& { return each.people.at(node); },
                    result);
}

Report Findings::report(ReportOptions options) const {
  if (!options.complete_profiles)
    options.complete_profiles = [this](const People&, std::span<const Node>) { return completed; };
  if (const auto* separation = std::get_if<SeparationResult>(&result))
    return separation_report(*separation, options);
  if (const auto* brokers = std::get_if<BrokersResult>(&result))
    return brokers_report(*brokers, options);
  return path_report(*path(), options);
}

std::uint64_t Findings::pair_count() const {
  if (const auto* brokers = std::get_if<BrokersResult>(&result)) return brokers->sampled;
  std::uint64_t pairs = 0;
  if (const auto* separation = std::get_if<SeparationResult>(&result)) {
    for (const SeparationFigures& figures : separation->figures) pairs += figures.pairs;
  }
  return pairs;
}

std::size_t Findings::bytes() const {
  constexpr std::size_t bytes_per_person = 2 * sizeof(Person);  // This allows for the texts.
  if (const StudyResult* sample = study())
    return sample->pairs.size() * (sizeof(StudiedPair) + bytes_per_person);
  const Answer& answer = path()->answer;
  std::size_t total = answer.path.size() * bytes_per_person;
  if (answer.all) {
    total += answer.all->waypoints.size() * bytes_per_person +
             answer.all->edges.size() * sizeof(PathSet::Edge) +
             answer.all->paths.size() * answer.path.size() * sizeof(Node);
  }
  return total;
}

std::vector<Node> nodes_named_in(const InquiryResult& result) {
  const Answer& answer = result.answer;
  std::vector<Node> nodes = answer.path;
  for (const auto& end : result.ends) {
    if (end) nodes.push_back(*end);
  }
  if (answer.all) {
    for (const auto& path : answer.all->paths) nodes.insert(nodes.end(), path.begin(), path.end());
  }
  if (answer.obstacle_list) nodes.push_back(answer.obstacle_list->node);
  return nodes;
}

}  // namespace wormpath::web
