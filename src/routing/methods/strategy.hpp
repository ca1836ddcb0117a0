#pragma once

#include "routing/methods/network_state.hpp"
#include "routing/search/prover.hpp"

namespace wormpath {

/// One method of answering an inquiry (see Method). InquiryRunner holds one. A returned answer is
/// valid until the next call.
class Strategy {
 public:
  virtual ~Strategy() = default;

  /// Does the loading and indexing that the method needs, unless that has been done.
  virtual Stop prepare() { return Stop::none; }
  /// Answers an inquiry, and may make requests. `prepare` must have succeeded.
  virtual Answer& route(Node source, Node target) = 0;

  /// Returns what `route` would, if that needs no fetching or loading, and else null. It changes
  /// nothing that routers share, so it needs only the shared lock.
  virtual Answer* ready_answer(Node /*source*/, Node /*target*/) { return nullptr; }

  /// Whether the method reads the same lists whatever is cached, so that they can be fetched ahead.
  virtual bool can_predict_lists() const { return false; }
  /// If `can_predict_lists` holds, returns the unfetched lists that the inquiry needs next.
  virtual std::span<const Query> next_lists(Node /*source*/, Node /*target*/) { return {}; }
};

}  // namespace wormpath
