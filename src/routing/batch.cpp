#include "routing/batch.hpp"

#include <deque>
#include <unordered_map>

#include "routing/planning/audit.hpp"
#include "routing/planning/planner.hpp"

namespace wormpath {
namespace {

/// Answers pairs one after the other, fetching ahead for the next ones where that wastes nothing.
class OrderedBatch {
 public:
  OrderedBatch(RouterState& router, std::span<const Inquiry> inquiries)
      : router_(router), lists_(router.network.lists), inquiries_(inquiries) {}

  Stop run(const RoutedSink& sink) {
    if (const Stop stop = router_.prepare(); stop != Stop::none) return stop;
    Stop outcome = Stop::none;
    for (std::size_t index = 0; index < inquiries_.size(); ++index) {
      if (router_.network.checkpoint("pairs", index, inquiries_.size()) != Stop::none) {
        return Stop::interrupted;
      }
      const std::size_t connections = lists_.oracle().parallelism();
      const bool ahead = connections > 1 && router_.goes_through_core() && outcome == Stop::none;
      fill_window(index, ahead ? connections * pairs_per_connection : 1);
      while (ahead && front_needs_lists() && fetch_round() == Stop::none) {
      }
      const Answer& answer = router_.route(window_.front());
      if (ends_run(answer.stop)) return answer.stop;
      if (answer.stop != Stop::none) outcome = answer.stop;
      sink(index, window_.front(), answer);
      window_.pop_front();
    }
    return outcome;
  }

 private:
  // A pair needs under one list on average, and a round lasts as long as its slowest list, so a
  // round has to span many pairs to keep the connections busy.
  static constexpr std::size_t pairs_per_connection = 24;

  void fill_window(std::size_t first, std::size_t size) {
    if (window_.size() > size / 2) return;
    const auto rest = inquiries_.subspan(first + window_.size());
    for (const Ends& ends :
         router_.resolve(rest.first(std::min(rest.size(), size - window_.size())))) {
      window_.push_back(ends);
    }
  }

  std::span<const Query> needs(const Ends& ends) {
    return ends.known() ? router_.next_queries(*ends.source.node, *ends.target.node)
                        : std::span<const Query>();
  }
  bool front_needs_lists() { return !needs(window_.front()).empty(); }

  // Algorithm 2 reads the same lists whatever is cached, so none of these is a guess. Each list is
  // charged to the first pair that asked for it.
  Stop fetch_round() {
    std::vector<Query> wanted;
    std::unordered_map<Node, Ends*> payers;
    for (Ends& ends : window_) {
      for (const Query query : needs(ends)) {
        if (payers.emplace(query.node, &ends).second) wanted.push_back(query);
      }
    }
    const std::size_t delivered = lists_.journal().size();
    const Stop stop = lists_.fetch(wanted);
    for (const auto& [query, requests] : std::span(lists_.journal()).subspan(delivered)) {
      payers.at(query.node)->requests += requests;
    }
    return stop;
  }

  RouterState& router_;
  ListCache& lists_;
  std::span<const Inquiry> inquiries_;
  std::deque<Ends> window_;
};

}  // namespace

BatchReport run_batch(RouterState& router, std::span<const Inquiry> inquiries,
                      const AnswerSink& sink, const BatchOptions& options) {
  const SpendingLimit limit(router.network.lists, options.budget.value_or(unlimited));
  Audit audit(inquiries, options.audit, router.network.random_seed());
  BatchReport report;
  const RoutedSink deliver = [&](std::size_t index, const Ends& ends, const Answer& answer) {
    audit.note(index, ends, answer);
    sink(index, answer);
    ++report.answered;
  };
  const bool planned =
      options.budget && router.options.method == Method::automatic && !router.options.max_error;
  report.stop = planned ? run_planned_batch(router, inquiries, audit.size(), deliver)
                        : OrderedBatch(router, inquiries).run(deliver);
  if (options.audit > 0 && !ends_run(report.stop)) {
    report.audit.emplace();
    const Stop stop = audit.run(router, *report.audit);
    if (ends_run(stop)) report.stop = stop;
  }
  return report;
}

}  // namespace wormpath
