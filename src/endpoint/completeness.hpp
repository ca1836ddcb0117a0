// Decides whether a list whose last page has arrived is complete. Proofs of shortest paths rest on
// complete lists, so any sign that the server left something out makes the list partial or hidden.
#pragma once

#include "endpoint/config.hpp"
#include "endpoint/reply.hpp"

namespace wormpath {

/// What is known about a list whose last page has arrived.
struct EndedList {
  Direction direction = Direction::out;
  std::uint64_t entries = 0;           ///< The number of distinct entries received.
  std::optional<std::uint64_t> total;  ///< The list's length, if its pages gave it.
  /// Whether it took several pages that were selected by position, with no total or second reading
  /// to show that no entry was skipped.
  bool may_have_shifted = false;
  /// Whether the list's owner (the node whose list it is) is on another server, so that this one
  /// knows only part of the list.
  bool known_in_part = false;
  bool with_token = false;  ///< Whether it was fetched with a token.

  Profile owner;
  /// How recent the counts in `owner` are. Those are the lengths of its lists as the API reports
  /// them.
  enum class Counts {
    old,        ///< They may be out of date, and can be requested again.
    current,    ///< They are recent, or there is no way to request them.
    refreshed,  ///< They were requested after the list, because the old ones did not match it.
  } counts = Counts::current;
};

/// `needs_counts` means that the caller must refresh the owner's counts, and then ask again.
enum class Completeness { complete, partial, hidden, needs_counts };

Completeness assess_completeness(const NodeConfig& config, const EndedList& list);

/// Whether the profile suggests a private account, whose lists the API sends empty whatever they
/// hold.
bool may_hide_lists(const NodeConfig& config, const Profile& node);

}  // namespace wormpath
