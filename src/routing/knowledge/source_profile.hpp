#pragma once

#include <optional>

#include "wormpath/steps.hpp"

namespace wormpath {

/// What an oracle offers. It is asked once, and configures every part of Knowledge.
struct SourceProfile {
  explicit SourceProfile(NodeOracle& oracle)
      : facts(oracle.facts()),
        steps(facts != nullptr ? facts->steps() : nullptr),
        traits(oracle.traits()),
        paired(facts != nullptr ? facts->paired() : std::nullopt) {}

  FactSource* facts;  ///< Null if the oracle does not date its facts.
  StepSource* steps;  ///< Null if the oracle can fetch only whole lists.
  OracleTraits traits;
  /// How a node's out-list and in-list combine into undirected edges. It is empty if each list
  /// stands alone.
  std::optional<Edges> paired;
};

}  // namespace wormpath
