// What the classes of this folder return to a study.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "store/screening_table.hpp"

namespace wormpath {

/// A draw keeps about this many accounts, so asking for a larger size gives no more.
inline constexpr std::size_t largest_draw = 32;

struct AccountDraws {
  /// The draws that were asked for, in order. There are fewer only if `stop` says why.
  std::vector<std::vector<Node>> draws;
  Stop stop = Stop::none;
};

struct ListedGroup {
  std::string title;  ///< The list's own name. It is empty if the service gives none.
  std::vector<Node> members;
  Stop stop = Stop::none;  ///< Unless this is `none`, some members may be missing.
  /// When the list was fetched, in milliseconds since 1970. It is empty if none of it was.
  std::optional<std::int64_t> as_of{};
};

struct Screenings {
  /// One entry for each of the first nodes. There are fewer than nodes only if `stop` says why.
  std::vector<Screening> verdicts;
  Stop stop = Stop::none;
};

}  // namespace wormpath
