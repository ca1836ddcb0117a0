#pragma once

#include <span>
#include <string>
#include <vector>

#include "session/call.hpp"

namespace wormpath {

/// Keeps routing away from the nodes of an Avoidance, for as long as this object lives.
class AvoidedNodes {
 public:
  /// Throws Error for an empty name. It does not open the source.
  AvoidedNodes(Call& call, const Avoidance& avoidance);
  ~AvoidedNodes();
  AvoidedNodes(const AvoidedNodes&) = delete;
  AvoidedNodes& operator=(const AvoidedNodes&) = delete;

  /// Looks the names up and starts avoiding them. If that is cut short, this records the stop in
  /// the call and returns it, and nothing may be answered: a path could lead through one of the
  /// names. Throws Error if one of Avoidance::names does not exist, or is one of `ends`, the nodes
  /// that the call asks about.
  Stop apply(std::span<const std::string> ends);

 private:
  /// Enters the names in the call's provenance, except those whose position `is_unknown` marks.
  void record_avoided(const std::vector<bool>& is_unknown);
  Stop check_lookups(std::span<const std::string> names, std::span<const Resolved> lookups);
  void check_ends(std::span<const std::string> ends, std::span<const Resolved> required);

  Call& call_;
  const Avoidance& avoidance_;
  /// Set once the network may be avoiding nodes, which the destructor must undo.
  Network* network_ = nullptr;
};

}  // namespace wormpath
