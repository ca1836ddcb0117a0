// Shows a Router's answers as words, JSON and pictures. For the results of a Session, which carry
// their own names, report.hpp is simpler.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "wormpath/router.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// Looks up how to show a node. Each member does what the function of that name in Source does.
struct Directory {
  std::function<std::string(Node)> id;
  std::function<std::string(Node)> name;
  std::function<std::optional<bool>(Node)> is_discreet;
  std::function<std::string(Node)> profile_url;

  /// Returns a directory that asks the source, which must outlive it.
  static Directory of(Source& source);
};

/// Describes the source and the options behind an answer. They decide how the answer is shown, and
/// what advice goes with it.
struct Circumstances {
  OracleTraits traits;
  std::optional<Edges> reading;  ///< How one-way links were read. Empty if the source has none.
  bool keeps_lists = false;      ///< Whether lists are stored, so that a later run can resume.
  bool avoids = false;           ///< Whether some nodes were left out of the network.
  bool all_paths = false;        ///< Whether every shortest path was asked for.
  bool has_max_error = false;    ///< Whether RouteOptions::max_error was set.
  /// Whether Method::automatic has spent its whole budget, which explains a path that lacks a
  /// proof.
  bool proof_was_too_dear = false;
  Error::Spelling spell = Error::as_flag;  ///< Writes an option's name as the user would type it.
  bool marks_discreet = false;  ///< Whether people on this source can ask not to be shown.
};

/// Each of these returns the word that the JSON uses for the value, such as "no_path".
std::string_view word_for(Status status);
std::string_view word_for(ListState state);
std::string_view word_for(Ring ring);

/// Returns one word for why an answer is undecided or unproven, such as "budget" or "hidden". It is
/// empty if nothing got in the way.
std::string_view reason_for(const Answer& answer);

/// Returns the waypoints with the largest shares, as many as any format of an answer shows.
std::span<const PathSet::Waypoint> shown_waypoints(const PathSet& set);

/// Says why an answer is not a proven path, or why more paths may exist, and what to try. It is
/// empty if everything is proven. `inquiry` names the two ends, and `name_of` names any other node.
std::string explain(const Inquiry& inquiry, const Answer& answer,
                    const Circumstances& circumstances,
                    const std::function<std::string(Node)>& name_of);

/// Returns the answer as the command line prints it in JSON: one line of ASCII, with its newline.
std::string to_json(const Inquiry& inquiry, const Answer& answer,
                    const Circumstances& circumstances, const Directory& directory);

/// Draws the answer's paths, or returns "" if it has none. A person is named only if it is known
/// that they have not asked to be hidden from the public. This runs Graphviz, if that is installed.
std::string to_svg(const Answer& answer, const Circumstances& circumstances,
                   const Directory& directory);

}  // namespace wormpath
