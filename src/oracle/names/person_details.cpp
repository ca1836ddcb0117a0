#include "oracle/names/person_details.hpp"

#include <optional>
#include <utility>

namespace wormpath {
namespace {

std::optional<bool> stored_wish(const EndpointConfig& config, const NodeRecord& record) {
  if (config.node.discreet.empty() || (record.flags & NodeRecord::is_not_discreet) != 0)
    return false;
  return (record.flags & NodeRecord::is_discreet) != 0 ? std::optional(true) : std::nullopt;
}

}  // namespace

Person describe_person(const Endpoint& endpoint, Node node, NodeRecord record) {
  Person person{.node = node,
                .discreet = stored_wish(endpoint.config(), record),
                .profile_url = endpoint.profile_url({record.id, record.name}),
                .display_name = std::move(record.display_name).value_or(""),
                .follows = record.counts[0],
                .followers = record.counts[1]};
  person.name = record.name.empty() ? record.id : std::move(record.name);
  person.id = std::move(record.id);
  return person;
}

bool lacks_details(const Endpoint& endpoint, const Freshness& freshness, const NodeRecord& record) {
  const EndpointConfig& config = endpoint.config();
  const bool has_request = !config.profiles.url.empty() || endpoint.can_look_up({record.id}) ||
                           endpoint.can_look_up({record.id, record.name});
  if (record.id.empty() || !has_request) return false;
  const bool gives_counts = !config.lists[0].count.empty() || !config.lists[1].count.empty();
  const bool has_counts =
      (record.counts[0] || record.counts[1]) && freshness.is_fresh(record.counted_at);
  return (gives_counts && !has_counts) || (config.node.name && record.name.empty()) ||
         (config.node.display_name && !record.display_name) || !stored_wish(config, record);
}

}  // namespace wormpath
