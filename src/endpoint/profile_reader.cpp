#include "endpoint/profile_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "endpoint/json_repair.hpp"
#include "graph/id_table.hpp"

namespace wormpath {
namespace {

bool holds_at(const JsonCondition& condition, const Json& item, std::string_view pointer) {
  const std::size_t star = pointer.find("/*");
  const Json* value = json_at(item, pointer.substr(0, star));
  if (star == pointer.npos)
    return condition.equals ? scalar_text(value) == condition.equals : is_set(value);
  return value != nullptr && value->is_array() &&
         std::ranges::any_of(*value, [&](const Json& element) {
           return holds_at(condition, element, pointer.substr(star + 2));
         });
}

}  // namespace

bool is_blank(const Json& value) {
  return value.is_string() && value.get_ref<const std::string&>().empty();
}

bool could_be_id(const Json& value) {
  return value.is_string() || value.is_number();
}

bool is_set(const Json* value) {
  return value != nullptr && !value->is_null() && *value != false && *value != 0 &&
         *value != "false" && *value != "0";
}

bool holds_any(const std::vector<JsonCondition>& conditions, const Json& item) {
  return std::ranges::any_of(conditions, [&](const JsonCondition& condition) {
    return holds_at(condition, item, condition.has);
  });
}

std::optional<Profile> read_node_profile(const EndpointConfig& config, const ListConfig& list,
                                         const Json& item, std::string& problem) {
  const NodeConfig& node = config.node;
  const auto member = [&](const OptionalPointer& pointer) {
    return pointer ? json_at(item, *pointer) : nullptr;
  };
  const Json* id = member(list.id.value_or(node.id));
  if (id == nullptr || !could_be_id(*id) || is_blank(*id)) return std::nullopt;
  Profile profile{*scalar_text(id),
                  scalar_text(member(list.name ? list.name : node.name)).value_or("")};
  if (profile.name == config.names.placeholder || profile.name.size() > max_id_bytes ||
      is_damaged(profile.name))
    profile.name.clear();
  if (is_damaged(profile.id)) {
    problem = "an id is not valid text";
    return std::nullopt;
  }
  if (profile.id.size() > max_id_bytes) {
    problem = fmt::format("an id is longer than the limit of {} bytes", max_id_bytes);
    return std::nullopt;
  }
  if (const Json* shown = member(node.display_name)) {
    std::string text = scalar_text(shown).value_or("");
    profile.display_name = text.size() > max_id_bytes || is_damaged(text) ? "" : std::move(text);
  }
  if (const Json* flag = member(node.hides_lists); flag != nullptr && !flag->is_null())
    profile.hides_lists = is_set(flag);
  if (!node.discreet.empty()) profile.discreet = holds_any(node.discreet, item);
  profile.bystander = holds_any(node.bystanders, item);
  if (const Json* flag = member(node.is_redirect)) profile.is_redirect = is_set(flag);
  if (const Json* moved = member(node.moved_to); moved != nullptr && moved != &item) {
    if (auto successor = read_node_profile(config, {}, *moved, problem))
      profile.successor.push_back(std::move(*successor));
  }
  for (std::size_t i = 0; i < 2; ++i) {
    if (config.lists[i].count.empty()) continue;
    const auto count =
        parse_number<std::int64_t>(scalar_text(json_at(item, config.lists[i].count)).value_or(""));
    if (count >= 0) profile.counts[i] = *count;
  }
  return profile;
}

}  // namespace wormpath
