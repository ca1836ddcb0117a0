// Grows the core on behalf of a call, and tells the user how that went.
#pragma once

#include <optional>
#include <span>

#include "session/call.hpp"

namespace wormpath {

/// Throws Error if the request cannot work. It does not open the source.
void check_core_request(const Call& call, const CoreRequest& request);

/// Grows the core before other work, if the request has a size. If the request names no node to
/// start from and no core is saved, each inquiry's source node is tried in turn. Returns nothing if
/// no core was asked for.
std::optional<CoreReport> grow_core_first(Call& call, const CoreRequest& request,
                                          std::span<const Inquiry> inquiries);

/// Does the work of Session::grow_core.
void grow_core_and_index(Call& call, const CoreCall& options, CoreResult& result);

/// Does the work of Session::drop_core.
void drop_saved_core(Call& call, DroppedCore& result);

/// Does the work of Session::build_index.
IndexReport build_core_index(Call& call);

}  // namespace wormpath
