// What the formats of an answer have in common.
#pragma once

#include <set>
#include <span>
#include <string>
#include <vector>

#include "wormpath/present.hpp"

namespace wormpath {

/// Seconds, if the answer rests on facts so old that each line should say so.
std::optional<double> notable_age(const Answer& answer);

std::vector<std::string> spell(std::span<const Node> path,
                               const std::function<std::string(Node)>& how);

bool has_bound(const Answer& answer);

/// Those that are listed, or else its one path, which may be empty.
std::span<const std::vector<Node>> paths_of(const Answer& answer);

/// The ids of those on the paths who ask not to be shown.
std::set<std::string> discreet_on(std::span<const std::vector<Node>> paths,
                                  const Directory& directory);

}  // namespace wormpath
