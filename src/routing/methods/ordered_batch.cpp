#include "routing/methods/ordered_batch.hpp"

#include <algorithm>
#include <deque>
#include <unordered_map>

#include "base/stop.hpp"
#include "routing/search/reuse.hpp"

namespace wormpath {
namespace {

class OrderedBatch {
 public:
  OrderedBatch(InquiryRunner& runner, std::span<const Inquiry> inquiries)
      : runner_(runner), gateway_(runner.network().gateway), inquiries_(inquiries) {}

  Stop run(const RoutedSink& sink) {
    if (const Stop stop = runner_.prepare(); stop != Stop::none) return stop;
    Stop outcome = Stop::none;
    const std::vector<Reuse> reuse = reuse_in(inquiries_, gateway_.knowledge().traits().directed);
    for (std::size_t index = 0; index < inquiries_.size(); ++index) {
      if (runner_.network().monitor.checkpoint("pairs", index, inquiries_.size()) != Stop::none) {
        return Stop::interrupted;
      }
      gateway_.evict_if_due();
      const std::size_t connections = gateway_.parallelism() * gateway_.lists_at_once();
      const bool ahead =
          connections > 1 && runner_.strategy().can_predict_lists() && outcome == Stop::none;
      const std::size_t names_at_once =
          std::max(gateway_.knowledge().steps().tariff().counts_at_once, gateway_.lists_at_once());
      // The lists of a shared end may name the other ends, which then need no lookup. But where one
      // test covers many of them, it needs the counts that lookups bring.
      const bool starts_at_shared_end = index == 0 && gateway_.lists_at_once() == 1 &&
                                        gateway_.knowledge().steps().tariff().tests_at_once < 2 &&
                                        std::ranges::max(reuse[0].factors) > 1;
      fill_window(index, ahead ? connections * pairs_per_connection
                         : names_at_once > 1 && !starts_at_shared_end ? 2 * names_at_once
                                                                      : 1);
      while (ahead && front_needs_lists() && fetch_round() == Stop::none) {
      }
      const ReuseScope scope(gateway_, reuse[index]);
      const Answer& answer = runner_.route(window_.front());
      if (ends_run(answer.stop)) return answer.stop;
      if (answer.stop != Stop::none) outcome = answer.stop;
      sink(index, window_.front(), answer);
      window_.pop_front();
    }
    return outcome;
  }

 private:
  // A pair needs less than one list on average, and a round of fetches lasts as long as its slowest
  // list. So a round has to span many pairs to keep the connections busy.
  static constexpr std::size_t pairs_per_connection = 24;

  void fill_window(std::size_t first, std::size_t size) {
    if (window_.size() > size / 2) return;
    const auto rest = inquiries_.subspan(first + window_.size());
    for (const Ends& ends :
         resolve_ends(gateway_, rest.first(std::min(rest.size(), size - window_.size())))) {
      window_.push_back(ends);
    }
  }

  std::span<const Query> needs(const Ends& ends) {
    return ends.known() ? runner_.strategy().next_lists(*ends.source.node, *ends.target.node)
                        : std::span<const Query>();
  }
  bool front_needs_lists() { return !needs(window_.front()).empty(); }

  // The paper's Algorithm 2 reads the same lists whatever is cached, so none of these fetches is
  // speculative. Each list is charged to the first pair that needs it.
  Stop fetch_round() {
    std::vector<Query> wanted;
    std::unordered_map<Node, Ends*> charged_to;
    for (Ends& ends : window_) {
      for (const Query query : needs(ends)) {
        if (charged_to.emplace(query.node, &ends).second) wanted.push_back(query);
      }
    }
    const std::size_t delivered = gateway_.knowledge().lists().arrivals().size();
    const Stop stop = gateway_.fetch(wanted);
    for (const auto& [query, requests] :
         std::span(gateway_.knowledge().lists().arrivals()).subspan(delivered)) {
      if (requests > 0) charged_to.at(query.node)->requests += requests;
    }
    return stop;
  }

  InquiryRunner& runner_;
  Gateway& gateway_;
  std::span<const Inquiry> inquiries_;
  std::deque<Ends> window_;
};

}  // namespace

Stop route_in_order(InquiryRunner& runner, std::span<const Inquiry> inquiries,
                    const RoutedSink& sink) {
  return OrderedBatch(runner, inquiries).run(sink);
}

}  // namespace wormpath
