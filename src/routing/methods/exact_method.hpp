#pragma once

#include "routing/methods/strategy.hpp"

namespace wormpath {

/// The method `exact`. It runs bidirectional search until the path is proven to be within the
/// allowed error.
class ExactMethod final : public Strategy {
 public:
  ExactMethod(NetworkState& network, std::uint32_t max_error)
      : prover_(network.gateway), max_error_(max_error) {}

  Answer& route(Node source, Node target) override {
    return prover_.prove(source, target, max_error_);
  }

 private:
  Prover prover_;
  std::uint32_t max_error_;
};

}  // namespace wormpath
