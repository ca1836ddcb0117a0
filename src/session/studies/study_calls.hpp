// The work of Session::separation and Session::brokers.
#pragma once

#include "session/call.hpp"

namespace wormpath {

void study_separation(Call& call, const SeparationCall& options, SeparationResult& result);
void study_brokers(Call& call, const BrokersCall& options, BrokersResult& result);

}  // namespace wormpath
