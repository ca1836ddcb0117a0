#include "session/partial_lists.hpp"

namespace wormpath {

PartialCause cause_of_partial_list(OpenSource& source, Query list) {
  HttpOracle* api = source.api();
  if (api == nullptr)
    return source.graph() != nullptr ? PartialCause::capped : PartialCause::incomplete;
  // Reading such a list to its end would not complete it, so a cap on it does not matter.
  if (api->endpoint().names().is_partial(api->name(list.node))) return PartialCause::other_server;
  return api->is_capped(list) ? PartialCause::capped : PartialCause::incomplete;
}

PartialCause cause_of_obstacle(OpenSource& source, const InquiryResult& result) {
  const Answer& answer = result.answer;
  const bool is_proven = answer.exact() && (!answer.all || answer.all->complete);
  if (answer.obstacle != ListState::partial || answer.stop != Stop::none || is_proven)
    return PartialCause::unknown;
  if (answer.obstacle_list) return cause_of_partial_list(source, *answer.obstacle_list);
  if (!result.ends[0]) return PartialCause::source_on_other_server;
  return result.ends[1] ? PartialCause::incomplete : PartialCause::target_on_other_server;
}

}  // namespace wormpath
