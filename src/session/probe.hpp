#pragma once

#include <string>

#include "session/call.hpp"

namespace wormpath {

/// Does the work of Session::probe.
void probe_api(Call& call, const std::string& name, const ProbeCall& options, ProbeResult& result);

}  // namespace wormpath
