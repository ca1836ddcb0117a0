#include "studies/pair_sequence.hpp"

#include <algorithm>
#include <unordered_map>

namespace wormpath {
namespace {

std::uint64_t key_of(std::uint64_t source, std::uint64_t target) {
  return source << 32U | target;
}

std::optional<MeanSizes> mean_sizes_of(const PeopleStream& stream) {
  return stream.pool().estimate(stream.is_complete() ? 1 : 0);
}

/// Adds the mean of one stream's sizes to `sum`, with a weight for each of the two sizes.
void add_weighted(const MeanSizes& term, Sizes weights, MeanSizes& sum) {
  for (const std::size_t i : {0U, 1U}) {
    sum.mean[i] += weights[i] * term.mean[i];
    for (const std::size_t j : {0U, 1U})
      sum.covariance[i][j] += weights[i] * weights[j] * term.covariance[i][j];
  }
}

/// Returns the number of ordered pairs of different people who have the same value of `member`.
template <class Value>
std::uint64_t pairs_alike(std::span<const Participant> people, Value Participant::*member) {
  std::unordered_map<Value, std::uint64_t> seen;
  std::uint64_t pairs = 0;
  for (const Participant& person : people) pairs += 2 * seen[person.*member]++;
  return pairs;
}

}  // namespace

Stop PairSequence::draw(std::size_t count, std::vector<SampledPair>& pairs) {
  constexpr int max_empty_blocks = 200;
  const std::size_t wanted = pairs.size() + count;
  int empty_blocks = 0;
  while (pairs.size() < wanted && population_ != drawn_) {
    const std::size_t before = pairs.size();
    if (remaining_) {
      draw_single(pairs);
    } else if (const Stop stop = draw_block(pairs); stop != Stop::none) {
      return stop;
    }
    drawn_ += pairs.size() - before;
    empty_blocks = pairs.size() == before ? empty_blocks + 1 : 0;
    if (empty_blocks == max_empty_blocks && !sources_->limit()) {
      throw Error(ErrorKind::usage,
                  "every draw brings the same account, so there are no pairs; lower "
                  "$(min_follows) or $(min_followers), or give a group of names");
    }
  }
  return Stop::none;
}

Stop PairSequence::draw_block(std::vector<SampledPair>& pairs) {
  const std::size_t side = options_.block_side;
  const std::size_t step = is_within_one() ? 2 * side : side;
  const std::size_t first = blocks_ * step;
  for (PeopleStream* stream : {sources_, targets_}) {
    if (const Stop stop = stream->reach(first + step); stop != Stop::none) return stop;
  }
  const std::size_t sources = sources_->people().size();
  const std::size_t targets = targets_->people().size();
  if (sources == 0 || targets == 0) {
    population_ = 0;
    return Stop::none;
  }
  if (!population_ && sources_->is_complete() && targets_->is_complete())
    population_ = count_population();
  if (first >= std::max(sources, targets)) {
    remaining_.emplace(std::uint64_t{sources} * targets, options_.seed);
    return Stop::none;
  }

  // Within one population, the last few people are split evenly into sources and targets. Between
  // two, the smaller one is gone through again and again.
  const std::size_t left = std::min(step, std::max(sources, targets) - first);
  const std::size_t rows = is_within_one() ? left / 2 : left;
  const std::size_t columns = is_within_one() ? left - rows : left;
  const auto first_cluster = static_cast<std::uint32_t>(1 + 2 * side * blocks_++);
  for (std::size_t cell = 0; cell < rows * columns; ++cell) {
    // Going by diagonals spreads a block that is cut short over all of its people.
    const std::size_t row = cell % rows;
    const std::size_t column = (row + cell / rows) % columns;
    const std::size_t source = (first + row) % sources;
    const std::size_t target = (first + (is_within_one() ? rows : 0) + column) % targets;
    if (!swept_.insert(key_of(source, target)).second || !try_append(source, target, pairs))
      continue;
    if (side > 1 && sources_->limit()) {
      pairs.back().clusters = {first_cluster + static_cast<std::uint32_t>(row),
                               first_cluster + static_cast<std::uint32_t>(side + column)};
    }
  }
  return Stop::none;
}

void PairSequence::draw_single(std::vector<SampledPair>& pairs) {
  const std::uint64_t index = remaining_.value().at(next_remaining_++);
  const std::size_t source = index / targets_->people().size();
  const std::size_t target = index % targets_->people().size();
  const bool is_mirror_image = is_within_one() && !options_.directed && source > target;
  if (!is_mirror_image && !swept_.contains(key_of(source, target)))
    try_append(source, target, pairs);
}

bool PairSequence::try_append(std::size_t source, std::size_t target,
                              std::vector<SampledPair>& pairs) const {
  const Participant& from = sources_->people()[source];
  const Participant& to = targets_->people()[target];
  // Accounts of one draw may have signed up together, and so be closer than two random ones.
  if (from.node == to.node || (from.draw != 0 && from.draw == to.draw) ||
      (options_.only_across_groups && from.group == to.group))
    return false;
  const Sizes sizes = options_.directed
                          ? Sizes{from.sizes[0], to.sizes[1]}
                          : Sizes{from.sizes[0] + to.sizes[0], from.sizes[1] + to.sizes[1]};
  pairs.push_back(
      {{.source = from.node, .target = to.node, .from_group = from.group, .to_group = to.group},
       {from.draw, to.draw},
       {static_cast<float>(sizes[0]), static_cast<float>(sizes[1])}});
  return true;
}

std::uint64_t PairSequence::count_population() const {
  const std::span<const Participant> sources = sources_->people();
  const std::span<const Participant> targets = targets_->people();
  std::uint64_t pairs = std::uint64_t{sources.size()} * targets.size();
  if (!is_within_one()) {
    std::unordered_set<Node> is_source;
    for (const Participant& person : sources) is_source.insert(person.node);
    for (const Participant& person : targets) pairs -= is_source.count(person.node);
    return pairs;
  }
  pairs -= sources.size();
  // A person can be in several groups, but in each only once.
  if (options_.only_across_groups)
    pairs -= pairs_alike(sources, &Participant::group) + pairs_alike(sources, &Participant::node);
  return options_.directed ? pairs : pairs / 2;
}

std::optional<std::uint64_t> PairSequence::limit() const {
  const std::optional<std::uint64_t> sources = sources_->limit();
  const std::optional<std::uint64_t> targets = targets_->limit();
  if (!sources || !targets) return std::nullopt;
  const std::uint64_t pairs = *sources * *targets;
  return is_within_one() ? (pairs - *sources) / (options_.directed ? 1 : 2) : pairs;
}

std::optional<MeanSizes> PairSequence::mean_sizes() const {
  const std::optional<MeanSizes> of_sources = mean_sizes_of(*sources_);
  const std::optional<MeanSizes> of_targets = mean_sizes_of(*targets_);
  if (!of_sources || !of_targets) return std::nullopt;
  const double of_other_list = options_.directed ? 0 : 1;
  MeanSizes sum;
  if (is_within_one()) {
    add_weighted(*of_sources, {1 + of_other_list, 1 + of_other_list}, sum);
  } else {
    add_weighted(*of_sources, {1, of_other_list}, sum);
    add_weighted(*of_targets, {of_other_list, 1}, sum);
  }
  return sum;
}

}  // namespace wormpath
