// The numbers that identify a list or a name. A key is used for the lock that keeps two processes
// from fetching the same thing, for the job that fetches it, and for its entry in RecentFailures.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>

#include "store/store.hpp"
#include "text/hash.hpp"
#include "wormpath/oracle.hpp"

namespace wormpath {

/// How often to try again for a lock that another process holds.
inline constexpr std::chrono::milliseconds lock_poll_interval{10};

inline std::uint64_t lock_key(Query list) {
  return lock_number::of_list(list.node, static_cast<std::uint64_t>(list.direction));
}

inline std::uint64_t lock_key(const std::string& name) {
  return lock_number::of_name(stable_hash(name));
}

/// Returns a key for work that concerns no single list or name. The leading line break keeps it
/// apart from the keys of names. Keys are stored, so a label must never change.
inline std::uint64_t internal_key(const std::string& label) {
  return lock_key("\n" + label);
}

}  // namespace wormpath
