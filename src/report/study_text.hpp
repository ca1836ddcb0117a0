// The results of studies as lines for a terminal.
#pragma once

#include <string>

#include "wormpath/studies.hpp"

namespace wormpath {

std::string separation_text(const SeparationResult& result);
std::string brokers_text(const BrokersResult& result);

}  // namespace wormpath
