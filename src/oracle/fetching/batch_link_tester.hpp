#pragma once

#include <vector>

#include "oracle/fetching/batch_fetcher.hpp"
#include "wormpath/steps.hpp"

namespace wormpath {

/// Tests the links from several nodes to several others in one request, on an API that has
/// `link_test.filter`. The request is a batch of out-lists, filtered down to the nodes in question.
class BatchLinkTester {
 public:
  BatchLinkTester(Cache& cache, BatchSender& sender, ListWriter& writer, BatchFetcher& batches)
      : cache_(cache), sender_(sender), writer_(writer), batches_(batches) {}

  /// Takes a `test` step. Stores each result, and appends it to `learned`. The arguments must
  /// outlive the task.
  Task<Done> test(const Step& step, RequestTracker& tracker, std::vector<LinkFact>& learned);

 private:
  Cache& cache_;
  BatchSender& sender_;
  ListWriter& writer_;
  BatchFetcher& batches_;
};

}  // namespace wormpath
