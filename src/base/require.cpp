#include "base/require.hpp"

#include <stdexcept>
#include <string>

namespace wormpath {

void fail_precondition(const char* condition, const char* file, int line) {
  throw std::logic_error(std::string(file) + ":" + std::to_string(line) +
                         ": a precondition does not hold: " + condition);
}

}  // namespace wormpath
