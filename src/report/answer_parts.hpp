// The pieces that the text, CSV, JSON and HTML forms of an answer have in common.
#pragma once

#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wormpath/results.hpp"

namespace wormpath {

using TextWriter = std::function<void(std::string_view)>;

/// The cells of a batch's input that go with one answer, and their headings in the output.
struct CarriedCells {
  std::span<const std::string> headings{};
  std::span<const std::string> cells{};
};

/// Passes an answer's line of JSON to `write`, piece by piece.
void write_json(const InquiryResult& result, const CarriedCells& carried, const TextWriter& write);

/// Formats milliseconds since 1970 as ISO 8601 in UTC, to the second.
std::string utc_time(std::int64_t unix_ms);

/// Returns the age in seconds of the answer's oldest fact, if it is old enough to be pointed out.
std::optional<double> notable_age(const Answer& answer);

/// Converts each node of a path, as to its id or its name.
std::vector<std::string> words_for(std::span<const Node> path,
                                   const std::function<std::string(Node)>& word_for_node);

/// Whether the answer's lower bound means anything, which it does not for a missing path or node.
bool has_bound(const Answer& answer);

/// Returns the answer's listed paths or, if it lists none, its one path, which may be empty.
std::span<const std::vector<Node>> paths_of(const Answer& answer);

/// Returns the ids of the people on the paths who ask not to be shown to the public.
std::set<std::string> discreet_on(std::span<const std::vector<Node>> paths,
                                  const Directory& directory);

/// Describes an answer that has a PathSet, as in "2 shortest paths of 3 hops, and no others".
std::string describe_paths(const Answer& answer);

/// Says in one clause what the answer is, and whether it is proven. It has no final period.
std::string headline(const Answer& answer);

/// Returns sentences on what an answer's edges mean and when its facts were fetched, or "" if
/// neither applies.
std::string describe_basis(const Answer& answer, const Circumstances& circumstances);

FactDates dates_of(const Answer& answer);

/// Returns a phrase such as "on 2026-01-31 at 09:05 UTC", or "" if there are no dates.
std::string describe_dates(const FactDates& dates);

/// How a format writes the distances that are not simply a proven number.
struct DistanceSymbols {
  std::string_view unknown;
  std::string_view at_most;  ///< Goes before the number.
  std::string_view no_path;
};

std::string distance_text(const DistanceTable::Cell& cell, const DistanceSymbols& symbols);

}  // namespace wormpath
