#pragma once

#include "routing/core/approach.hpp"
#include "routing/methods/strategy.hpp"

namespace wormpath {

/// The method `auto`. It runs exact search, to which a core's lists are a head start like any
/// others in the cache. If there is a core and the source offers only whole undirected lists, exact
/// search costs far more than routing through the core, so it fetches what the method `e` would
/// instead.
///
/// It answers from every known edge, so its path is never longer than that of `e`. It promises no
/// accuracy, so a path that the budget left unproven still counts as found.
class AutoMethod final : public Strategy {
 public:
  explicit AutoMethod(NetworkState& network) : network_(network), prover_(network.gateway) {}

  Stop prepare() override {
    if (network_.knowledge.has_steps() || network_.knowledge.traits().directed) return Stop::none;
    CoreCache& cores = network_.cores;
    if (cores.members().empty()) approach_.reset();
    if (cores.members().empty() || cores.is_current(rings_)) return Stop::none;
    if (cores.may_load_lazily()) {
      cores.prepare_inner_ring();
    } else {
      // Under eager loading this loads the whole cache, which is needed anyway and is faster than
      // finding each member's list in it.
      network_.knowledge.loader().load_edges(cores.members().first(1));
      if (const Stop stop = cores.prepare_rings(); stop != Stop::none) return stop;
    }
    rings_ = cores.rings();
    lazy_core_ = rings_->has_outer_ring() ? nullptr
                                          : std::make_unique<LazyCore>(network_.knowledge, *rings_);
    approach_.emplace(network_.knowledge, *rings_, lazy_core_.get());
    return Stop::none;
  }

  Answer& route(Node source, Node target) override {
    return prover_.run_inquiry(source, target, [&](Node from, Node to, Answer& answer) {
      if (approach_) answer.stop = approach_->run(from, to, network_.gateway);
      prover_.tighten(from, to, approach_ ? any_path : 0, answer);
      return Prover::EndsExist::unchecked;
    });
  }

  bool can_predict_lists() const override { return approach_.has_value(); }
  std::span<const Query> next_lists(Node source, Node target) override {
    return source == target ? std::span<const Query>() : approach_->missing_lists(source, target);
  }

 private:
  NetworkState& network_;
  Prover prover_;
  std::shared_ptr<const Rings> rings_;
  std::unique_ptr<LazyCore> lazy_core_;
  std::optional<Approach> approach_;
};

}  // namespace wormpath
