#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "oracle/fetching/batch_fetcher.hpp"
#include "wormpath/steps.hpp"

namespace wormpath {

/// Tests the links from several nodes to several others in one request, on an API that has
/// `link_test.filter`. The request is a batch of out-lists, filtered down to the nodes in question.
///
/// The links that it finds may fill several pages. One new link is often all that a search needs,
/// so a test pauses after a page that brings one, and continues from there if it is asked for
/// again.
class BatchLinkTester {
 public:
  BatchLinkTester(Cache& cache, BatchSender& sender, ListWriter& writer, BatchFetcher& batches)
      : cache_(cache), sender_(sender), writer_(writer), batches_(batches) {}

  /// Takes a `test` step. Stores each result, and appends it to `learned`. The arguments must
  /// outlive the task.
  Task<Done> test(const Step& step, RequestTracker& tracker, std::vector<LinkFact>& learned);

 private:
  /// A test and what its pages have shown so far. `sources`, `questions` and `shown` run parallel.
  struct Test {
    std::vector<Node> sources;
    std::vector<Node> targets;
    std::vector<Question> questions;
    /// The ids that each source links to. It is unset once the source's list has ended or failed.
    std::vector<std::optional<std::set<std::string>>> shown;
    std::optional<Date> first_page;  ///< The absence of a link is only as new as the first page.
    std::set<std::string> cursors;   ///< The cursors that have been followed.
  };

  Test prepare(const Step& step);
  /// Requests the test's next page and appends the results that it brings. Leaves the cursor of the
  /// page after that in the questions, or an empty cursor if the test has ended.
  Task<Done> read_page(Test& test, RequestTracker& tracker, std::vector<LinkFact>& results);
  bool is_new(const LinkFact& result);

  Cache& cache_;
  BatchSender& sender_;
  ListWriter& writer_;
  BatchFetcher& batches_;
  /// The tests that have more pages, by their sources and targets.
  std::map<std::pair<std::vector<Node>, std::vector<Node>>, Test> paused_;
};

}  // namespace wormpath
