#pragma once

#include "experiment/measures.hpp"

namespace wormpath {

/// What to run, in plain words: a paragraph for each number of pairs, then one on when a core pays.
/// Text between backticks is a command line.
std::vector<std::string> recommend(std::span<const Group> groups, const Plan& plan);

}  // namespace wormpath
