#include "oracle/api/list_rechecker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string>

namespace wormpath {
namespace {

/// Returns the dates of the two lists, or nothing unless both are complete and they disagree.
std::optional<std::array<Date, 2>> dates_of_disagreement(ListCache& lists, Query listing,
                                                         Query lacking) {
  const CachedList with = lists.find(listing);
  const CachedList without = lists.find(lacking);
  if (with.state != ListState::complete || without.state != ListState::complete ||
      with.dates.empty() || without.dates.empty() ||
      std::ranges::count(with.entries, lacking.node) == 0 ||
      std::ranges::count(without.entries, listing.node) > 0)
    return std::nullopt;
  return std::array{with.dates.front().date, without.dates.front().date};
}

}  // namespace

Recheck ListRechecker::recheck(Query listing, Query lacking, std::uint64_t allowance) {
  // The stored number is the date of the newest list that the contradiction was confirmed with.
  const std::string key = fmt::format("contradiction {} {}", listing.node, lacking.node);
  const CallAllowance call(counter_, allowance);
  Stop stop = cache_.lists.find(listing).ended() ? Stop::none : read(listing, call);
  const auto before = dates_of_disagreement(cache_.lists, listing, lacking);
  if (!before) return {false, stop, call.spent()};
  const auto [older, newer] = std::ranges::minmax(*before, {}, &Date::order);
  if (cache_.tables.store.meta_number(key) == newer.order) return {true, Stop::none, call.spent()};
  {
    const Query list = older == before->front() ? listing : lacking;
    const ListCache::Expiry expiry(cache_.lists, list, older);
    stop = read(list, call);
  }
  const auto after = dates_of_disagreement(cache_.lists, listing, lacking);
  if (!after || after == before) return {false, stop, call.spent()};
  cache_.tables.store.set_meta(key, std::max(after->front().order, after->back().order));
  return {true, Stop::none, call.spent()};
}

Stop ListRechecker::read(Query list, const CallAllowance& allowance) {
  if (cache_.nodes.mode() == NodeCache::Mode::offline) return Stop::offline;
  if (allowance.left() == 0) return Stop::budget;
  return runner_.run_one(
      [&](RequestTracker& tracker) {
        return fetcher_.read(list, ListFetcher::no_page_limit, tracker);
      },
      lock_key(list), allowance.left());
}

}  // namespace wormpath
