// Notices that tell the user what long work is going to cost, while there is still time to stop it.
// A forecast is extrapolated from the first part of the work itself, so it costs no request.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "session/batch_cost.hpp"
#include "session/call.hpp"

namespace wormpath {

/// Decides which of the successive estimates of one piece of work to announce: the first that rests
/// on enough of the work, and later ones only if the last announcement has proven off.
class ForecastSchedule {
 public:
  struct Estimate {
    double requests = 0;      ///< For the whole of the work, including `spent`.
    std::uint64_t spent = 0;  ///< The requests so far.
    std::size_t done = 0;     ///< The pairs or nodes so far.
    bool has_full_sample = false;
  };
  enum class Due : std::uint8_t { nothing, forecast, revision };

  /// Work of fewer than `min_requests` is announced only if the quota makes it take long.
  ForecastSchedule(Call& call, double min_requests) : call_(call), min_requests_(min_requests) {}

  /// The caller must announce the estimate unless the result is Due::nothing.
  Due consider(const Estimate& estimate);

 private:
  bool is_first_due(const Estimate& estimate) const;

  Call& call_;
  double min_requests_;
  Stopwatch elapsed_;
  std::optional<Estimate> announced_;
};

/// Ends a forecast that ForecastSchedule has called a revision.
inline constexpr const char* revision_note = " This replaces the earlier forecast.";

/// Rounds to two significant digits.
std::uint64_t roughly(double number);
/// Returns a phrase such as "300 requests and at least 2 min at the current quota".
std::string requests_and_time(Call& call, const ForecastSchedule::Estimate& estimate);
/// Returns a sentence that says that stopping loses nothing, if that is so, after a space.
std::string stopping_note(Call& call);

/// Extrapolates the cost of a batch from its first answers.
class BatchForecast {
 public:
  /// There is no forecast for a batch that has a budget or is offline. The arguments must outlive
  /// the forecast.
  BatchForecast(Call& call, const PathCall& options, std::span<const Inquiry> inquiries);

  /// Takes the answers in the order of the inquiries.
  void add(const Answer& answer);

 private:
  void advise() const;

  Call& call_;
  const PathCall& options_;
  std::span<const Inquiry> inquiries_;
  bool is_wanted_;
  BatchCost::Search search_;
  ForecastSchedule schedule_;
  std::optional<BatchCost> cost_;  ///< It is made at the first pair that costs a request.
  std::size_t answered_ = 0;
};

/// Announces the cost of each layer of a neighborhood of `hops` hops, unless that is small.
class LayerForecast {
 public:
  LayerForecast(Call& call, std::uint32_t hops) : call_(call), hops_(hops) {}

  /// Takes the estimates of AroundOptions::on_estimate.
  void add(const AroundOptions::Forecast& layer);

 private:
  Call& call_;
  std::uint32_t hops_;
  std::optional<ForecastSchedule> schedule_;  ///< It belongs to the layer that is being fetched.
};

/// Extrapolates the cost of a core from its first members. While it exists, it follows the progress
/// of the call's network.
class CoreForecast {
 public:
  CoreForecast(Call& call, std::size_t size);
  ~CoreForecast();
  CoreForecast(const CoreForecast&) = delete;
  CoreForecast& operator=(const CoreForecast&) = delete;

 private:
  void add(std::size_t members);

  Call& call_;
  std::size_t size_;
  std::uint64_t spent_before_;
  ForecastSchedule schedule_;
  /// The requests so far after each new member, from the first member that cost any.
  std::vector<std::uint64_t> spent_;
};

/// Says, before any request, what a core of that size can cost and whether it is likely to pay. It
/// says nothing if the core is saved already or the call is offline.
void announce_core(Call& call, std::size_t size);

}  // namespace wormpath
