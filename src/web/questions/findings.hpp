// What the session has found for a question, in a form that any thread can display.
#pragma once

#include <cstddef>
#include <cstdint>
#include <variant>
#include <vector>

#include "wormpath/report.hpp"
#include "wormpath/studies.hpp"

namespace wormpath::web {

struct Findings {
  std::variant<InquiryResult, SeparationResult, BrokersResult> result{};
  /// Newer descriptions of the people whom the report shows, after their names and privacy wishes
  /// were looked up.
  People completed{};

  /// Returns null if the result is a study's.
  const InquiryResult* path() const { return std::get_if<InquiryResult>(&result); }
  /// Returns null if the result is a path's.
  const StudyResult* study() const;

  /// Returns the newest description of a node that the result mentions.
  const Person& person(Node node) const;
  /// Makes the report. Unless `options` can complete profiles, it uses `completed`.
  Report report(ReportOptions options) const;
  /// Returns the number of pairs behind a study's figures, or zero for a path.
  std::uint64_t pair_count() const;
  /// Returns about how much memory the result takes.
  std::size_t bytes() const;
};

/// Returns the nodes that the answer's line of JSON or rows of CSV name, some of them repeatedly.
/// The waypoints of all shortest paths are not included.
std::vector<Node> nodes_named_in(const InquiryResult& result);

}  // namespace wormpath::web
