// Part of loading a configuration: reads the tables that describe requests about several nodes, and
// the rules and conditions for replies.
#pragma once

#include <string>
#include <vector>

#include "endpoint/config.hpp"
#include "endpoint/config_table.hpp"

namespace wormpath {

/// Replaces any inherited conditions if the key is present.
void read_conditions(ConfigTable& keys, const std::string& key,
                     std::vector<JsonCondition>& conditions);
/// Puts the file's own rules before the inherited ones, so that they are tried first.
void read_rules(ConfigTable& keys, const std::string& key, std::vector<ReplyRule>& rules);
void read_profiles(ConfigTable& keys, ProfilesConfig& profiles);
void read_search(ConfigTable& keys, SearchConfig& search);
void read_link_test(ConfigTable& keys, LinkTestConfig& test);
void read_list_batch(ConfigTable& keys, EndpointConfig& config);

}  // namespace wormpath
