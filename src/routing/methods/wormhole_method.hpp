#pragma once

#include "routing/core/wormhole_search.hpp"
#include "routing/methods/strategy.hpp"

namespace wormpath {

/// The methods `e`, `h` and `m`, which route through the core as the WormHole paper describes.
class WormholeMethod final : public Strategy {
 public:
  /// Throws Error if there is no core, or the network is directed.
  WormholeMethod(NetworkState& network, RouteOptions options);

  Stop prepare() override;
  Answer& route(Node source, Node target) override;
  Answer* ready_answer(Node source, Node target) override;
  bool can_predict_lists() const override { return true; }
  std::span<const Query> next_lists(Node source, Node target) override {
    return source == target ? std::span<const Query>() : approach_->missing_lists(source, target);
  }

 private:
  bool should_use_lazy_core() const;
  void load_and_verify(Answer& answer);
  /// Whether the answer from the core can be returned as it is, without exact search.
  bool is_final(const Answer& answer, Node source, Node target) const;

  NetworkState& network_;
  Knowledge& knowledge_;
  RouteOptions options_;
  Prover prover_;
  // The method holds its own references, since another thread may grow the core between two
  // inquiries.
  std::shared_ptr<const Rings> rings_;
  std::shared_ptr<const Core> core_;
  std::shared_ptr<const LabelIndex> index_;
  std::unique_ptr<CoreSolver> solver_;
  std::unique_ptr<LazyCore> lazy_core_;  ///< If set, this replaces `core_`, `index_` and `solver_`.
  std::optional<Approach> approach_;
  std::optional<WormholeSearch> search_;
  Answer ready_;
};

}  // namespace wormpath
