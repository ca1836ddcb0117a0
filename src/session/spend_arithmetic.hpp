// Sums and differences of Spend, by which a session keeps its totals over calls and sources.
#pragma once

#include <functional>

#include "wormpath/sources.hpp"

namespace wormpath {

template <class Combine>
Spend combine_spends(const Spend& a, const Spend& b, Combine combine) {
  return {combine(a.requests, b.requests), combine(a.retries, b.retries),
          combine(a.queries, b.queries), combine(a.cache_hits, b.cache_hits),
          combine(a.wait_seconds, b.wait_seconds)};
}

inline Spend spend_sum(const Spend& a, const Spend& b) {
  return combine_spends(a, b, std::plus());
}

/// Returns what was spent between two readings of a session's spend.
inline Spend spend_between(const Spend& earlier, const Spend& later) {
  return combine_spends(later, earlier, std::minus());
}

}  // namespace wormpath
