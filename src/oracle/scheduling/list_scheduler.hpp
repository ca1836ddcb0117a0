#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "oracle/fetching/fetchers.hpp"
#include "oracle/scheduling/pipeline_scheduler.hpp"
#include "oracle/scheduling/round_scheduler.hpp"

namespace wormpath {

/// Decides which jobs to run for what routing asks, and runs them. It uses RoundScheduler while the
/// API offers batches, which are requests for many nodes' lists, and else PipelineScheduler, which
/// fetches single lists. That can change within a run, since a server may turn out to lack batches.
class ListScheduler {
 public:
  ListScheduler(const EndpointConfig& config, Cache& cache, NeighborReader& reader,
                const BatchSender& sender, SpendCounter& counter, Fetchers& fetchers,
                JobRunner& runner, ListDelivery& delivery);

  /// Returns how many nodes' lists one request can bring at present.
  std::size_t lists_at_once() const { return rounds_.lists_at_once(); }
  /// Fetches and delivers the wanted queries. If that stops early, it delivers the pages so far of
  /// the remaining queries, and returns the reason.
  Stop fetch(const Demand& demand, const ListDelivery::Receiver& receiver);
  /// Implements NodeOracle::fetch, which has no way to say that a node is an alias of another. An
  /// alias is therefore given the entries of the node that it was merged into.
  Stop fetch_plain_lists(const Demand& demand, const ListSink& sink);
  /// Carries out the steps, and appends the results of tests to `learned`. It delivers no list.
  Stop take_steps(std::span<const Step> steps, std::uint64_t allowance,
                  std::vector<LinkFact>& learned);

 private:
  Stop take_one_job_each(std::span<const Step> steps, std::uint64_t allowance,
                         std::vector<LinkFact>& learned);

  const EndpointConfig& config_;
  Cache& cache_;
  const BatchSender& sender_;
  SpendCounter& counter_;
  StepFetcher& fetcher_;
  JobRunner& runner_;
  ListDelivery& delivery_;
  PipelineScheduler pipeline_;
  RoundScheduler rounds_;
};

}  // namespace wormpath
