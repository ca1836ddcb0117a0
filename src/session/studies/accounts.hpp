// Where a study gets its people from a service: by drawing accounts at random, and from the
// service's own lists of people. What these functions learn is kept in the store, so asking again
// makes no request and gives the same result, also offline. They keep to the call's budget, and
// leave it to the caller to record a stop in the call.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "session/call.hpp"
#include "wormpath/steps.hpp"

namespace wormpath {

/// Returns a noun phrase for the accounts that `draw_accounts` draws from. Throws Error, with the
/// advice to give a group, if the call's source cannot draw accounts. It makes no request.
std::string drawn_population(Call& call);

struct AccountDraws {
  /// The draws that were asked for, in order. There are fewer only if `stop` says why.
  std::vector<std::vector<Node>> draws;
  Stop stop = Stop::none;
};

/// Returns `count` draws of the seed's endless sequence, from position `first` on. Draws are
/// independent of each other, and every account of the service is equally likely to be in one. The
/// accounts of one draw may resemble each other, as those do that signed up together. A draw holds
/// about `size` accounts, in random order, and may be empty. Draws of a smaller `size` are parts of
/// those of a larger one, and need no further request.
AccountDraws draw_accounts(Call& call, std::uint64_t seed, std::size_t first, std::size_t count,
                           std::size_t size);

struct ListedGroup {
  std::string title;  ///< The list's own name. It is empty if the service gives none.
  std::vector<Node> members;
  Stop stop = Stop::none;  ///< Unless this is `none`, some members may be missing.
};

/// Returns the members of a list on the service. Throws Error if the source has no such lists, or
/// the address names none.
ListedGroup fetch_listed_group(Call& call, const std::string& address);

/// What is known about an account before any path is searched for.
struct Screening {
  enum class Verdict : std::uint8_t {
    eligible,
    too_small,     ///< It has fewer follows or followers than was asked for.
    gone,          ///< There is no such account, or it has no profile on this service.
    not_a_person,  ///< It is an organization or the like, and meets the least counts.
  };
  Verdict verdict = Verdict::eligible;
  /// The lengths of the account's two lists, if the source states them without the lists.
  Counts counts{};
};

struct Screenings {
  /// One entry for each of the first nodes. There are fewer than nodes only if `stop` says why.
  std::vector<Screening> verdicts;
  Stop stop = Stop::none;
};

/// Finds out which nodes exist and have at least the given numbers of follows and followers, for
/// as few requests as the source allows. It works on every kind of source. A verdict and its counts
/// do not change when lists are fetched later, unless the network has changed.
Screenings screen_accounts(Call& call, std::span<const Node> nodes, std::uint64_t min_follows,
                           std::uint64_t min_followers);

}  // namespace wormpath
