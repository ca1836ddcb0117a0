#pragma once

#include "routing/methods/network_state.hpp"
#include "routing/search/prover.hpp"

namespace wormpath {

/// One method of answering an inquiry. An answer is valid until the next call.
class Strategy {
 public:
  virtual ~Strategy() = default;

  /// Does the loading and indexing that the method needs, if that is not done.
  virtual Stop prepare() { return Stop::none; }
  /// After `prepare`. May spend requests.
  virtual Answer& route(Node source, Node target) = 0;

  /// What `route` would give, if that can be told by reading alone; otherwise null. It changes
  /// nothing that routers share, so it needs only the shared lock.
  virtual Answer* ready_answer(Node /*source*/, Node /*target*/) { return nullptr; }

  /// Whether the method reads the same lists whatever is cached, so that they can be fetched ahead.
  virtual bool can_predict_lists() const { return false; }
  /// The lists that such a method needs next and does not have.
  virtual std::span<const Query> next_lists(Node /*source*/, Node /*target*/) { return {}; }
};

}  // namespace wormpath
