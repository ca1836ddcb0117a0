// Shows a Router's answers as words, JSON and pictures. For the results of a Session, which carry
// their own names, report.hpp is simpler.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "wormpath/provenance.hpp"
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

/// Why the obstacle of an answer is ListState::partial. The JSON has it as the field `cause`.
enum class PartialCause : std::uint8_t {
  unknown,       ///< The answer has no such obstacle, or did not come from a Session.
  capped,        ///< The list is longer than `max_pages` allows.
  other_server,  ///< The account lives on another server, and this one knows only some links.
  incomplete,    ///< The source itself gives only a part of the list.
  source_on_other_server,  ///< The source lives on another server, and this one has not met it.
  target_on_other_server,  ///< The target lives on another server, and this one has not met it.
};

/// How long a source stays open, which decides what a user must do to renew its budget or to change
/// one of its options.
enum class SourceLifetime : std::uint8_t {
  one_run,     ///< Each run opens it anew, as the command line does.
  many_calls,  ///< It stays open from one call to the next, as in Python.
};

/// Describes the data source and the options behind an answer. They decide how the answer is shown,
/// and what advice goes with it.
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

  SourceLifetime lifetime = SourceLifetime::one_run;
  bool is_function = false;      ///< Whether the source is a function, which has fewer options.
  bool takes_addresses = true;   ///< Whether the address of a profile can stand for a name.
  bool has_named_store = false;  ///< Whether the user chose the store's file.
  /// Whether the budget in force is the call's own, and not that of the whole source.
  bool has_call_budget = false;
  /// Whether repeating the work would get no further, because the budget is zero or `max_age`
  /// discards what was just fetched.
  bool repeating_is_futile = false;
  PartialCause partial_cause = PartialCause::unknown;  ///< This differs from answer to answer.
  /// Whether nodes can have names other than their ids. Answers then state the ids of their ends.
  bool has_names = false;
  /// Says which API the ids belong to, as in "gitea at gitea.com". Empty for any other source.
  std::string api{};
  ServiceTerms terms{};
  /// How the answer was made, without the dates of its facts. It is null unless the answer came
  /// from a Session.
  std::shared_ptr<const Provenance> provenance{};

  /// Returns the words to put after advice that needs the source to be opened anew, such as to
  /// change `max_age`. They are empty if every run does that anyway.
  std::string reopening_note() const {
    return lifetime == SourceLifetime::many_calls ? " (open the network again for that)" : "";
  }
  /// Returns the words to put after advice to change an option of the source and fetch more.
  std::string refetching_note() const {
    return (traits.offline ? ", without " + spell("offline") : "") + reopening_note();
  }
  /// Returns what to do to go on once the budget is spent.
  std::string budget_advice() const {
    if (repeating_is_futile || !(keeps_lists || has_call_budget))
      return "raise " + spell("budget") + (has_call_budget ? "" : reopening_note());
    return has_call_budget || lifetime == SourceLifetime::one_run
               ? "run this again to go on"
               : "open the network again to go on";
  }
  /// Returns the advice to ask another server of a federated service, which `server` describes.
  std::string ask_other_server(const std::string& server) const {
    return "ask " + server + " with " + spell("base_url") +
           (has_named_store ? " and another " + spell("store") : "") +
           ", writing each name in full" + refetching_note();
  }
};

/// Each of these returns the word that the JSON uses for the value, such as "no_path".
std::string_view word_for(Status status);
std::string_view word_for(ListState state);
std::string_view word_for(Ring ring);
std::string_view word_for(PartialCause cause);

/// Returns one word for why an answer is undecided or unproven, such as "budget" or "hidden". It is
/// empty if nothing got in the way.
std::string_view reason_for(const Answer& answer);

/// Returns the intermediate nodes that the most paths pass through, as many as any format of an
/// answer shows.
std::span<const PathSet::Waypoint> shown_waypoints(const PathSet& set);

/// Says why an answer is not a proven path, or why more paths may exist, and what to try. It is
/// empty if everything is proven. `inquiry` names the source and the target, and `name_of` names
/// any other node.
std::string explain(const Inquiry& inquiry, const Answer& answer,
                    const Circumstances& circumstances,
                    const std::function<std::string(Node)>& name_of);

/// Says why an answer is not a proven path, or why more paths may exist, as `explain` does, but
/// gives no advice. It is a clause without a final period.
std::string describe_cause(const Inquiry& inquiry, const Answer& answer,
                           const Circumstances& circumstances,
                           const std::function<std::string(Node)>& name_of);

/// Returns a sentence that says what an edge means, in the service's own terms, such as "Each hop
/// joins two accounts that follow each other on Bluesky."
std::string describe_links(const Circumstances& circumstances);

/// Returns sentences that say how many hops the answer has, whether that is proven, in what sense
/// its nodes are linked, and as of when. They name nobody, and leave the advice to `explain`.
std::string describe_answer(const Answer& answer, const Circumstances& circumstances);

/// Returns the answer as the command line prints it in JSON: one line of ASCII, with its newline.
std::string to_json(const Inquiry& inquiry, const Answer& answer,
                    const Circumstances& circumstances, const Directory& directory);

/// Draws the answer's paths, or returns "" if it has none. A person is named only if it is known
/// that they have not asked to be hidden from the public. This runs Graphviz, if that is installed.
std::string to_svg(const Answer& answer, const Circumstances& circumstances,
                   const Directory& directory);
/// Draws the answer's paths, and polls `interrupted` while Graphviz runs. Once that returns true,
/// Graphviz is stopped and the picture gets a plain layout.
std::string to_svg(const Answer& answer, const Circumstances& circumstances,
                   const Directory& directory, const std::function<bool()>& interrupted);

}  // namespace wormpath
