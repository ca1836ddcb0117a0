#include "studies/size_pool.hpp"

#include <cmath>

namespace wormpath {

std::optional<Sizes> sizes_of(const Counts& counts) {
  const auto [follows, followers] = counts;
  if (!follows && !followers) return std::nullopt;
  return Sizes{std::log1p(static_cast<double>(follows.value_or(followers.value_or(0)))),
               std::log1p(static_cast<double>(followers.value_or(follows.value_or(0))))};
}

void SizePool::add_draw(std::span<const std::optional<Sizes>> people) {
  Sizes total{};
  for (const std::optional<Sizes>& sizes : people) {
    lacks_sizes_ = lacks_sizes_ || !sizes;
    for (const std::size_t i : {0U, 1U}) total[i] += sizes.value_or(Sizes{})[i];
  }
  const auto count = static_cast<double>(people.size());
  ++draws_;
  people_ += people.size();
  count_squared_ += count * count;
  for (const std::size_t i : {0U, 1U}) {
    total_[i] += total[i];
    total_by_count_[i] += total[i] * count;
    for (const std::size_t j : {0U, 1U}) total_by_total_[i][j] += total[i] * total[j];
  }
}

// This is the usual ratio estimator of a cluster sample, in which each draw is a cluster.
std::optional<MeanSizes> SizePool::estimate(double sampled_fraction) const {
  if (lacks_sizes_ || draws_ < 2 || people_ == 0) return std::nullopt;
  const auto people = static_cast<double>(people_);
  const auto draws = static_cast<double>(draws_);
  const double scale = (1 - sampled_fraction) * draws / (draws - 1) / (people * people);
  MeanSizes sizes{.mean = {total_[0] / people, total_[1] / people}};
  const Sizes& mean = sizes.mean;
  for (const std::size_t i : {0U, 1U}) {
    for (const std::size_t j : {0U, 1U}) {
      sizes.covariance[i][j] =
          scale * (total_by_total_[i][j] - mean[i] * total_by_count_[j] -
                   mean[j] * total_by_count_[i] + mean[i] * mean[j] * count_squared_);
    }
  }
  return sizes;
}

}  // namespace wormpath
