// Whether a list that has ended is all there is. Silence is not proof: any sign that the server has
// left something out keeps the list open.
#pragma once

#include "endpoint/config.hpp"
#include "endpoint/reply.hpp"

namespace wormpath {

struct EndedList {
  Direction direction = Direction::out;
  std::uint64_t entries = 0;           ///< Distinct ones.
  std::optional<std::uint64_t> total;  ///< As its own pages gave it.
  bool may_have_shifted = false;       ///< Several pages by position, and nothing vouches for them.
  bool known_in_part = false;          ///< The owner is on another server.
  bool with_token = false;

  Profile owner;
  enum class Counts {
    old,        ///< They can be asked for again.
    current,    ///< Or there is no way to ask.
    refreshed,  ///< Asked for after the list, because the old ones did not fit.
  } counts = Counts::current;
};

enum class Wholeness { complete, partial, hidden, needs_counts };

Wholeness judge_wholeness(const NodeConfig& config, const EndedList& list);

/// Whether a node's profile is that of one whose lists come empty, whatever they hold.
bool may_hide_lists(const NodeConfig& config, const Profile& node);

}  // namespace wormpath
