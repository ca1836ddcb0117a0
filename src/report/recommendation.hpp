#pragma once

#include "measures/measures.hpp"

namespace wormpath {

/// Advises which method to use, going by an experiment. For each number of pairs, it returns a
/// paragraph of advice and, if cores can be compared with other settings, one on whether a core
/// pays. A core pays only against the cheapest setting that has no more loss. Text between
/// backticks is part of a command line.
std::vector<std::string> recommend(std::span<const Group> groups, const Plan& plan);

}  // namespace wormpath
