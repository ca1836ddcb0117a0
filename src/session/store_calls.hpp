// The work of the calls that are about what is stored, rather than about paths: Session::status,
// Session::forget and Session::complete_profiles.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "session/call.hpp"

namespace wormpath {

std::vector<StatusResult::Quota> describe_quotas(const QuotaStatus& status);
/// Closes an API that has given up, or that made the last call fail. It starts afresh when it is
/// opened again.
void close_api_if_failed(Call& call, Outcome last_outcome);

void read_session_status(Call& call, const StatusCall& options, StatusResult& result);
void forget_person(Call& call, const std::string& name, ForgetResult& result);
void fetch_missing_profiles(Call& call, std::span<const Node> nodes, People& people);

}  // namespace wormpath
