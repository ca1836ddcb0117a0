#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <set>
#include <unordered_set>
#include <utility>

#include "base/sparse.hpp"
#include "routing/knowledge/evidence.hpp"

namespace wormpath {

/// What a search needs in order to choose its next Step (one page, one request for counts or one
/// link test): the steps that the data source offers, how far each list has been read, the nodes'
/// counts, and which steps have been tried without result.
///
/// For a source without steps, `tariff` has its default values, and neither `counts` nor
/// `reload_tariff` may be called.
class StepState {
 public:
  /// What became of a step. One that the source has carried out and that brought nothing new is
  /// never chosen again.
  enum class Outcome : std::uint8_t {
    attempted,      ///< The source carried it out.
    nothing_new,    ///< The source carried it out, but no link was tested for the first time.
    maybe_skipped,  ///< The source may have had no chance to carry it out.
  };

  StepState(const SourceProfile& source, const NodeStates& nodes, const Evidence& evidence);

  /// The steps that the source offers, and how many nodes each may include.
  const StepCapabilities& tariff() const { return tariff_; }
  /// Asks the source again which steps it offers, and turns tests off if `requests_left` cannot
  /// cover one.
  void reload_tariff(std::uint64_t requests_left = unlimited);

  std::uint32_t pages_read(Query list) const;
  /// Whether a read step has brought a new page, or has shown that its node is gone.
  bool has_advanced(const Step& read) const {
    return pages_read(read.query) > read.pages_known || nodes_.gone(read.query.node);
  }
  /// Whether an attempt to read more of the list has brought nothing.
  bool is_stalled(Query list) const {
    return !stalled_.empty() && stalled_.contains({list.node, list.direction});
  }

  /// Returns the lengths of the node's lists, as far as the source has reported them.
  Counts counts(Node node) {
    if (counts_state_[node] == CountsState::not_loaded) load_counts(node);
    if (counts_state_[node] == CountsState::none) return {};
    const auto [out, in] = counts_[node];
    return {out == unknown_count ? std::nullopt : std::optional(out),
            in == unknown_count ? std::nullopt : std::optional(in)};
  }
  bool has_counts(Node node) { return counts(node) != Counts{}; }
  /// Makes the next call of `counts` ask the source again.
  void invalidate_counts(Node node);
  /// Whether the node's counts were requested, but the reply had none.
  bool counting_failed(Node node) const { return counting_failed_.contains(node); }
  /// The mean length of the complete lists seen so far, with `prior` counted as one more list.
  double mean_length(Direction direction, double prior) const {
    const auto& [lists, entries] = complete_lists_[static_cast<std::size_t>(direction)];
    return (prior + static_cast<double>(entries)) / static_cast<double>(1 + lists);
  }

  /// Whether the node may be included in a link test. A test that takes several requests costs more
  /// than most lists, so it is allowed only for a node about which something is known already.
  bool can_test(Node node) {
    return tariff_.tests_at_once > 0 && !nodes_.gone(node) &&
           (untestable_.empty() || !untestable_.contains(node)) &&
           (tariff_.requests_a_test == 1 || !evidence_.is_untouched(node) || has_counts(node));
  }
  bool can_test(Node a, Node b) { return a != b && can_test(a) && can_test(b); }

  /// Gateway calls this for each step, after the facts that it brought have been stored.
  void note_outcome(const Step& step, Outcome outcome);

  // The following are for the other parts of Knowledge.

  void note_complete_list(Direction direction, std::size_t entries);
  void fit(std::size_t node_count);
  /// Drops the counts, which can be loaded again. Call `fit` next.
  void clear_counts();
  /// Allows tests again of the nodes whose earlier tests brought nothing.
  void forget_fruitless_tests();
  std::size_t bytes() const { return counts_.bytes(); }

 private:
  static constexpr std::uint32_t unknown_count = std::numeric_limits<std::uint32_t>::max();
  enum class CountsState : std::uint8_t { not_loaded, none, some };
  struct LengthTotals {
    std::uint64_t lists = 0;
    std::uint64_t entries = 0;
  };

  void load_counts(Node node);

  StepSource* source_;
  const NodeStates& nodes_;
  const Evidence& evidence_;
  StepCapabilities tariff_;
  ZeroedVector<CountsState> counts_state_;
  SparseVector<std::array<std::uint32_t, 2>> counts_;
  std::array<LengthTotals, 2> complete_lists_{};  ///< The index is the Direction.
  std::unordered_set<Node> counting_failed_;
  std::unordered_set<Node> untestable_;
  std::set<std::pair<Node, Direction>> stalled_;
};

}  // namespace wormpath
