#include "oracle/fetching/step_fetcher.hpp"

#include <algorithm>
#include <optional>

#include "oracle/edges/follow_back.hpp"
#include "oracle/edges/step_capabilities.hpp"

namespace wormpath {

StepFetcher::StepFetcher(const EndpointConfig& config, Cache& cache, NeighborReader& reader,
                         RequestStack& requests, ListFetcher& lists, ProfileFetcher& profiles,
                         LinkTester& links, BatchLinkTester& batch_links)
    : config_(config),
      cache_(cache),
      reader_(reader),
      requests_(requests),
      lists_(lists),
      profiles_(profiles),
      links_(links),
      batch_links_(batch_links) {}

StepCapabilities StepFetcher::capabilities() const {
  StepCapabilities offered = step_capabilities_of(config_, requests_.batches.size());
  if (!profiles_.is_available()) offered.counts_at_once = 0;
  if (requests_.optional.is_unsupported(Question::Kind::link)) offered.tests_at_once = 0;
  return offered;
}

Counts StepFetcher::counts(Node node) {
  if (config_.lists[0].count.empty()) return {};
  const auto record = cache_.tables.nodes.get_if_counted(node);
  return record && cache_.freshness.is_fresh(record->counted_at) ? record->counts : Counts{};
}

Task<Done> StepFetcher::take(const Step& step, RequestTracker& tracker,
                             std::vector<LinkFact>& learned) {
  if (step.kind == Step::Kind::read)
    return lists_.read(step.query, step.pages_known + step.pages_wanted, tracker);
  if (step.kind == Step::Kind::count) return profiles_.fetch(step.others, tracker);
  return config_.link_test.url.empty() ? batch_links_.test(step, tracker, learned)
                                       : links_.test(step, tracker, learned);
}

Task<Done> StepFetcher::complete(Query query, RequestTracker& tracker) {
  if (reader_.tests_follow_backs()) co_await check_follow_backs(query.node, tracker);
  co_return co_await lists_.complete(query, tracker);
}

Task<Done> StepFetcher::check_follow_backs(Node node, RequestTracker& tracker) {
  // Each choice of a step reads the in-list from the store. So a long list grows by this fraction
  // between two choices, and not by a single page.
  constexpr std::uint32_t growth_divisor = 10;
  const auto in_count = [&] { return counts(node)[static_cast<std::size_t>(Direction::in)]; };
  const Query out{node};
  // If nobody follows the node, its empty in-list will make the out-list unnecessary.
  if (in_count() != 0U) co_await lists_.read(out, ListFetcher::no_page_limit, tracker);
  FollowBackPlanner planner(node, config_.paging.size);
  while (!requests_.health.has_stopped()) {
    const NodeLists lists = reader_.read(out, DraftUse::include);
    std::optional<Step> step = planner.next_step(
        {lists.undecided, lists.first.pages, lists.second.pages, lists.second.ended(), in_count()},
        capabilities());
    if (!step) break;
    step->pages_wanted += step->pages_known / growth_divisor;
    std::vector<LinkFact> learned;
    co_await take(*step, tracker, learned);
    // A test that decides no follow-back would be chosen again.
    if (step->kind == Step::Kind::test && std::ranges::count(learned, node, &LinkFact::to) == 0)
      break;
  }
  co_return Done{};
}

}  // namespace wormpath
