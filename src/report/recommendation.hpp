#pragma once

#include "measures/measures.hpp"

namespace wormpath {

/// Advises which method to use, going by an experiment. It returns a paragraph for each number of
/// pairs, and then one on when a core pays off. Text between backticks is part of a command line.
std::vector<std::string> recommend(std::span<const Group> groups, const Plan& plan);

}  // namespace wormpath
