// The paragraph that says how a study was done.
#include "wormpath/study_report.hpp"

namespace wormpath {

std::string describe_methods(const SeparationResult& result) {
  return result.circumstances ? describe_links(*result.circumstances) : "";
}

std::string describe_methods(const BrokersResult& result) {
  return result.circumstances ? describe_links(*result.circumstances) : "";
}

}  // namespace wormpath
