// Where a study gets its people from a service: by drawing accounts at random, and from the
// service's own lists of people. What these functions learn is kept in the store, so asking again
// makes no request and gives the same result, also offline. They keep to the call's budget, and
// leave it to the caller to record a stop in the call.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "oracle/accounts/account_results.hpp"
#include "session/call.hpp"

namespace wormpath {

/// Returns a noun phrase for the accounts that `draw_accounts` draws from. Throws Error, with the
/// advice to give a group, if the call's source cannot draw accounts. It makes no request.
std::string drawn_population(Call& call);

/// Returns `count` draws of the seed's endless sequence, from position `first` on. Draws are
/// independent of each other, and every account of the service is equally likely to be in one. The
/// accounts of one draw may resemble each other, as those do that signed up together. A draw holds
/// about `size` accounts, or `largest_draw` if that is less, in random order, and may be empty.
/// Draws of a smaller `size` are parts of those of a larger one, and need no further request.
AccountDraws draw_accounts(Call& call, std::uint64_t seed, std::size_t first, std::size_t count,
                           std::size_t size);

/// Returns the members of a list on the service. Throws Error if the source has no such lists, or
/// the address names none.
ListedGroup fetch_listed_group(Call& call, const std::string& address);

/// Finds out which nodes exist and have at least the given numbers of follows and followers, for
/// as few requests as the source allows. It works on every kind of source. A verdict and its counts
/// do not change when lists are fetched later, unless the network has changed. On an undirected
/// source both minimums apply to the one list. Throws Error if followers are asked for and the
/// source has no in-lists.
Screenings screen_accounts(Call& call, std::span<const Node> nodes, std::uint64_t min_follows,
                           std::uint64_t min_followers);

}  // namespace wormpath
