// Reads any table or graph file as the input of a batch, for the functions of input.hpp and
// batch_input.hpp.
#pragma once

#include <cstddef>
#include <string>

#include "formats/read_options.hpp"
#include "wormpath/batch_input.hpp"

namespace wormpath {

/// Keeps the order of the pairs, their repeats, and pairs of a node with itself. Throws Error.
BatchInput read_pair_table(const std::string& path, const ReadOptions& options,
                           OtherColumns others);

/// Throws Error, also as soon as it has read more than `max_names`.
BatchInput read_name_table(const std::string& path, const ReadOptions& options, OtherColumns others,
                           std::size_t max_names);

}  // namespace wormpath
