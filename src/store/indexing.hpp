// Working out, from the lists, the index of mentions and the totals.
#pragma once

#include <functional>

#include "store/tables.hpp"

namespace wormpath {

/// Reads next to nothing, so it does not find all damage.
bool is_indexed(Tables& tables);
/// Compares all of it with the lists. Throws BrokenPages if its pages are damaged, or theirs.
bool has_sound_index(Tables& tables);

/// Does what is missing, in steps that each survive a crash. With `damaged`, it starts anew unless
/// the index is sound after all. If another process is at it, this one waits. `on_progress` is told
/// of entries.
void complete_index(
    Tables& tables, bool damaged,
    const std::function<void(std::uint64_t done, std::uint64_t total)>& on_progress);

}  // namespace wormpath
