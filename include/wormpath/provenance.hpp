// Where a result comes from, and what its edges mean. The session fills these types, and every
// summary and report states them, so that a reader can judge and repeat the work.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "wormpath/types.hpp"

namespace wormpath {

/// A service's own words for its members and their links. An API's configuration gives them.
struct ServiceTerms {
  /// The service's name, such as "Bluesky", or else the server's host. It is empty for a graph or a
  /// function.
  std::string service{};
  std::string member = "node";  ///< A noun whose plural ends in an added "s", such as "account".
  std::string link = "link";    ///< The noun for one link, such as "follow".
  /// What two members do if each links to the other, such as "are friends".
  std::string mutual = "link to each other";
};

/// The dates of the oldest and the newest of some facts, in milliseconds since 1970. Both are empty
/// if there is no fact with a date.
struct FactDates {
  std::optional<std::int64_t> oldest{};
  std::optional<std::int64_t> newest{};

  void include(std::optional<std::int64_t> date) {
    if (!date) return;
    if (!oldest || *date < *oldest) oldest = date;
    if (!newest || *date > *newest) newest = date;
  }
  void include(const FactDates& other) {
    include(other.oldest);
    include(other.newest);
  }
};

/// How a result was made. A member that does not apply is empty. No member holds a secret.
struct Provenance {
  /// A name that the user typed, with what is known about the wish of the person behind it.
  struct TypedName {
    std::string text{};
    std::optional<Node> node{};
    /// Whether the person asks not to be shown to the public. It is empty if that is not known.
    std::optional<bool> discreet{};
  };

  std::string command{};  ///< It comes from CallOptions::command or SessionOptions::command.
  std::string api{};      ///< The name in the API's configuration, such as "bluesky".
  std::string base_url{};
  std::optional<Edges> edges{};
  std::string method{};  ///< As the option `method` spells it.
  std::optional<std::uint64_t> random_seed{};
  /// The names of the nodes that were left out. It is null if the call cannot leave any out.
  std::shared_ptr<const std::vector<std::string>> avoided{};
  FactDates facts{};  ///< The dates of the facts that the result rests on.
  /// The names that `command` may hold, and the first `max_avoided_shown` of `avoided`. A report
  /// withholds each one unless it is known that the person may be shown.
  std::vector<TypedName> names{};
  static constexpr std::size_t max_avoided_shown = 20;
};

}  // namespace wormpath
