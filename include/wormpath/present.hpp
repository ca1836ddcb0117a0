// Answers as words, JSON and pictures, the same in every front end.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "wormpath/router.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// What is known of the nodes of an answer. Each member is as the Source's of that name.
struct Directory {
  std::function<std::string(Node)> id;
  std::function<std::string(Node)> name;
  std::function<std::optional<bool>(Node)> is_discreet;
  std::function<std::string(Node)> profile_url;

  /// The source must outlive it.
  static Directory of(Source& source);
};

/// How an inquiry was put, which decides what advice its answer gets.
struct Circumstances {
  OracleTraits traits;
  std::optional<Edges> reading;  ///< Empty if the source has no one-way links.
  bool keeps_lists = false;      ///< A later run would go on from this one.
  bool avoids = false;
  bool all_paths = false;
  bool has_max_error = false;
  bool proof_was_too_dear = false;  ///< Method::automatic has spent all of a budget.
  Error::Spelling spell = Error::as_flag;
};

/// As the JSON has them.
std::string_view word_for(Status status);
std::string_view word_for(ListState state);
std::string_view word_for(Ring ring);

/// Why an answer is undecided or unproven, in one word; empty if there is no such cause.
std::string_view reason_for(const Answer& answer);

/// The most that any format names.
std::span<const PathSet::Waypoint> shown_waypoints(const PathSet& set);

/// Why an answer is not a proven path, or its paths not proven to be all, and what to try. Empty if
/// it is. `inquiry` and `name_of` say what to call the ends and the other nodes.
std::string explain(const Inquiry& inquiry, const Answer& answer,
                    const Circumstances& circumstances,
                    const std::function<std::string(Node)>& name_of);

/// One line of ASCII with its newline, as the command line prints it.
std::string to_json(const Inquiry& inquiry, const Answer& answer,
                    const Circumstances& circumstances, const Directory& directory);

/// A picture of its paths; empty if it has none. Nobody is named unless known not to be discreet.
/// It runs Graphviz, if that is installed.
std::string to_svg(const Answer& answer, const Circumstances& circumstances,
                   const Directory& directory);

}  // namespace wormpath
