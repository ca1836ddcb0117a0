// HttpOracle: single pages, counts and tests, for a search by steps.
#include "oracle/api/http_oracle.hpp"

#include <algorithm>
#include <utility>

namespace wormpath {

StepSource* HttpOracle::steps() {
  const EndpointConfig& config = endpoint_->config();
  return config.lists[1].url.empty() || config.node.free_redirects ? nullptr : this;
}

Counts HttpOracle::counts(Node node) {
  if (endpoint_->config().lists[0].count.empty()) return {};
  const auto record = cache_.tables.nodes.get_if_counted(node);
  return record && cache_.freshness.is_fresh(record->counted_at) ? record->counts : Counts{};
}

std::uint64_t HttpOracle::requests_left() const {
  return options_.budget == unlimited ? unlimited : options_.budget - spend().requests;
}

bool HttpOracle::is_paid_for(const Step& step) {
  const CachedList list = cache_.lists.find(step.query, true);
  return list.ended() || list.dates.size() > step.pages_known;
}

Stop HttpOracle::take_each(std::span<const Step> steps, std::uint64_t allowance,
                           std::vector<LinkFact>& links) {
  std::vector<const Step*> to_buy;
  std::vector<std::uint32_t> page_limits;
  for (const Step& step : steps) {
    const CachedList list =
        step.kind == Step::Kind::read ? cache_.lists.find(step.query, true) : CachedList{};
    if (list.ended() || list.dates.size() > step.pages_known) continue;
    to_buy.push_back(&step);
    page_limits.push_back(list.pages + step.pages_wanted);
  }
  const auto start = [&](std::size_t index) {
    const Step& step = *to_buy[index];
    const auto make_task = [&](Bill& bill) {
      if (step.kind == Step::Kind::count) return link_tester_.count(step.others, bill);
      if (step.kind == Step::Kind::test && !endpoint_->config().link_test.filter.empty())
        return batches_.test(step, bill, links);
      if (step.kind == Step::Kind::test)
        return link_tester_.test(step.query, step.others, bill, links);
      return fetcher_.read(step.query, page_limits[index], bill);
    };
    runner_.jobs().start(step.kind == Step::Kind::read ? lock_key(step.query) : 0, true, make_task,
                         [this, &step](const JobPool::Job& job) {
                           if (job.bill.requests > 0 && step.kind != Step::Kind::count)
                             note_query(step.query);
                         });
  };
  return to_buy.empty() ? Stop::none
                        : runner_.run_all(to_buy.size(), endpoint_->config().limits.concurrency,
                                          allowance, start);
}

Stop HttpOracle::take(std::span<const Step> steps, std::uint64_t allowance, const FactSink& sink,
                      std::uint64_t& requests) {
  const std::uint64_t spent = spend().requests;
  std::vector<LinkFact> links;
  const bool together =
      sender_.size() > 0 && !steps.empty() &&
      std::ranges::all_of(steps, [](const Step& step) { return step.kind == Step::Kind::read; });
  const Stop stop = together ? read_together(steps, allowance) : take_each(steps, allowance, links);
  requests += spend().requests - spent;

  const Delivery delivery = as_facts(sink);
  std::optional<Node> previous;
  for (const Step& step : steps) {
    if (step.kind != Step::Kind::read) continue;
    if (reader_.paired() && std::exchange(previous, step.query.node) == step.query.node) continue;
    const NodeLists lists = reader_.read(step.query, true);
    if (lists.has_content()) delivery(lists, 0);
  }
  cache_.nodes.report_changes(sink);
  for (const LinkFact& link : links) sink(link);
  return stop;
}

void HttpOracle::pass_on_if_fresh(const LinkFact& link, const FactSink& sink) const {
  if (cache_.freshness.is_fresh(link.date)) sink(link);
}

}  // namespace wormpath
