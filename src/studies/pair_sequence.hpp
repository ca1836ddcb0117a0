#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_set>
#include <vector>

#include "studies/people_stream.hpp"
#include "studies/sample.hpp"
#include "studies/shuffle.hpp"

namespace wormpath {

/// Puts the pairs of a population in a random order, so that any first part of it is a sample in
/// which every pair is equally likely.
///
/// The order begins with a sweep over the people, which needs no more of them looked up than it
/// uses. It takes them in blocks: a few sources, each paired with the same few targets. The pairs
/// of a block share the lists around their ends, which makes them cheaper. Once everybody has been
/// in a block, the remaining pairs follow singly. A sweep over an endless stream never ends.
class PairSequence {
 public:
  struct Options {
    std::uint64_t seed = 0;
    bool directed = false;
    bool only_across_groups = false;  ///< Whether to skip pairs within one Participant::group.
    std::uint32_t block_side = 1;     ///< The number of sources in a block, and of targets.
  };

  /// For the pairs within one population, pass the same stream twice. Both must outlive this.
  PairSequence(PeopleStream& sources, PeopleStream& targets, Options options)
      : sources_(&sources), targets_(&targets), options_(options) {}

  /// Appends whole blocks until there are at least `count` more pairs, or none is left. Throws
  /// Error if an endless stream keeps giving the same person.
  Stop draw(std::size_t count, std::vector<SampledPair>& pairs);

  const Options& options() const { return options_; }
  /// Returns the number of pairs, once all the people are known.
  std::optional<std::uint64_t> population() const { return population_; }
  /// Returns the most pairs that there can be, as known at the start. It is empty if they are
  /// endless.
  std::optional<std::uint64_t> limit() const;
  /// Estimates the mean of SampledPair::sizes in the population. On directed edges those are the
  /// source's follows and the target's followers, and otherwise the sums over both ends.
  std::optional<MeanSizes> mean_sizes() const;
  /// Returns the number of people on whom `mean_sizes` rests.
  std::uint64_t people_in_pools() const {
    return sources_->pool().people() + (is_within_one() ? 0 : targets_->pool().people());
  }

 private:
  bool is_within_one() const { return sources_ == targets_; }
  Stop draw_block(std::vector<SampledPair>& pairs);
  void draw_single(std::vector<SampledPair>& pairs);
  /// Appends the pair of the people at those positions, if it is one of the population's.
  bool try_append(std::size_t source, std::size_t target, std::vector<SampledPair>& pairs) const;
  std::uint64_t count_population() const;

  PeopleStream* sources_;
  PeopleStream* targets_;
  Options options_;
  std::optional<std::uint64_t> population_;
  std::uint64_t drawn_ = 0;
  std::size_t blocks_ = 0;
  /// The pairs of the sweep, each as its source's position in the high half and its target's in the
  /// low half.
  std::unordered_set<std::uint64_t> swept_;
  std::optional<Shuffle> remaining_;  ///< It is set once the sweep is over.
  std::uint64_t next_remaining_ = 0;
};

}  // namespace wormpath
