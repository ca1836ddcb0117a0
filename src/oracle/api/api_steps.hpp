#pragma once

#include <cstdint>
#include <span>

#include "oracle/scheduling/list_scheduler.hpp"
#include "wormpath/steps.hpp"

namespace wormpath {

/// The StepSource of an API. A step fetches a page, some counts or a test of links. This class has
/// ListScheduler carry the steps out, and then passes to routing what they have added to the cache.
class ApiSteps final : public StepSource {
 public:
  ApiSteps(Cache& cache, NeighborReader& reader, const SpendCounter& counter, StepFetcher& fetcher,
           ListDelivery& delivery, ListScheduler& scheduler)
      : cache_(cache),
        reader_(reader),
        counter_(counter),
        fetcher_(fetcher),
        delivery_(delivery),
        scheduler_(scheduler) {}

  StepCapabilities tariff() const override { return fetcher_.capabilities(); }
  Counts counts(Node node) override { return fetcher_.counts(node); }
  Stop take(std::span<const Step> steps, std::uint64_t allowance, const FactSink& sink,
            std::uint64_t& requests) override;
  std::uint64_t requests_left() const override { return counter_.budget_left(); }

 private:
  Cache& cache_;
  NeighborReader& reader_;
  const SpendCounter& counter_;
  StepFetcher& fetcher_;
  ListDelivery& delivery_;
  ListScheduler& scheduler_;
};

}  // namespace wormpath
