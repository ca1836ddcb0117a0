// Reads the tables of a configuration file that say where a study finds its people.
#pragma once

#include <vector>

#include "endpoint/config_table.hpp"

namespace wormpath {

/// Reads [accounts]. Setting its `url` drops everything that a preset has set in the table.
void read_accounts(ConfigTable& keys, AccountsConfig& accounts);

/// Reads [[groups]] from the file's top table, and puts them before those of a preset.
void read_groups(ConfigTable& top, std::vector<GroupConfig>& groups);

}  // namespace wormpath
