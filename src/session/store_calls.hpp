// The work of the calls that are about what is stored, rather than about paths: Session::status,
// Session::forget and Session::complete_profiles.
#pragma once

#include <span>
#include <string>

#include "session/call.hpp"

namespace wormpath {

void read_session_status(Call& call, const StatusCall& options, StatusResult& result);
void forget_person(Call& call, const std::string& name, ForgetResult& result);
void fetch_missing_profiles(Call& call, std::span<const Node> nodes, People& people);

}  // namespace wormpath
