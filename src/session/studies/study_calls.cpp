#include "session/studies/study_calls.hpp"

namespace wormpath {

void study_separation(Call&, const SeparationCall&, SeparationResult&) {
  throw Error(ErrorKind::usage, "studies are not available yet");
}

void study_brokers(Call&, const BrokersCall&, BrokersResult&) {
  throw Error(ErrorKind::usage, "studies are not available yet");
}

}  // namespace wormpath
