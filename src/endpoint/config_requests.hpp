// Reads the tables that describe requests about several nodes, and the rules for replies.
#pragma once

#include <string>
#include <vector>

#include "endpoint/config.hpp"
#include "endpoint/config_table.hpp"

namespace wormpath {

void read_conditions(ConfigTable& keys, const std::string& key,
                     std::vector<JsonCondition>& conditions);
/// The file's own come before those that it inherits.
void read_rules(ConfigTable& keys, const std::string& key, std::vector<ReplyRule>& rules);
void read_profiles(ConfigTable& keys, ProfilesConfig& profiles);
void read_link_test(ConfigTable& keys, LinkTestConfig& test);
void read_list_batch(ConfigTable& keys, EndpointConfig& config);

}  // namespace wormpath
