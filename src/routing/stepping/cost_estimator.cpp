#include "routing/stepping/cost_estimator.hpp"

#include <algorithm>
#include <cmath>

#include "graph/pairing.hpp"
#include "routing/stepping/closed_nodes.hpp"
#include "routing/stepping/step_tuning.hpp"

namespace wormpath {
namespace {

double direction_factor(Query list) {
  return list.direction == Direction::in ? step_tuning::followers_factor : 1;
}

}  // namespace

bool CostEstimator::is_readable(Query list) const {
  return knowledge_.lists().fetchable(list) && !knowledge_.steps().is_stalled(list) &&
         knowledge_.evidence().lists().state(list).value_or(ListState::unfinished) ==
             ListState::unfinished;
}

bool CostEstimator::has_readable_list(Query query) const {
  return std::ranges::any_of(source_lists(knowledge_, query), [&](Direction direction) {
    return is_readable({query.node, direction});
  });
}

// List lengths have a heavy tail. So a list that has not ended is assumed to be twice as long as
// what has been read, and a node that appears in many lists is assumed to have a long one.
double CostEstimator::length(Query list) {
  const auto seen = static_cast<double>(knowledge_.evidence().lists().entries(list).size());
  if (knowledge_.evidence().lists().state(list) == ListState::complete) return seen;
  if (const auto count =
          knowledge_.steps().counts(list.node)[static_cast<std::size_t>(list.direction)])
    return std::max(seen + static_cast<double>(seen > 0), static_cast<double>(*count));
  // Where lists share a page, the estimate decides how many fit in a request. A list that has been
  // started is then not necessarily long.
  if (knowledge_.steps().tariff().lists_share_a_page) {
    const auto mentions =
        static_cast<double>(knowledge_.graph().loaded_edges(list.node, list.direction).size());
    const auto reverse_mentions = static_cast<double>(
        knowledge_.graph().loaded_edges(list.node, opposite(list.direction)).size());
    const double usual = knowledge_.steps().mean_length(list.direction, step_tuning::usual_length);
    return std::max(2 * seen, usual * std::pow(std::max(1.0, mentions + reverse_mentions),
                                               step_tuning::length_exponent));
  }
  return seen > 0 ? direction_factor(list) * (2 * seen) : guess_length(list);
}

double CostEstimator::pages_left(Query list) {
  const auto seen = static_cast<double>(knowledge_.evidence().lists().entries(list).size());
  const double pages = (length(list) - seen) / knowledge_.traits().page_size;
  const bool counted =
      knowledge_.steps().counts(list.node)[static_cast<std::size_t>(list.direction)].has_value();
  return std::max(1.0, counted ? std::ceil(pages) : pages + 0.5);
}

double CostEstimator::pages_to_complete(Query list) {
  if (knowledge_.evidence().lists().state(list) == ListState::complete) return 0;
  if (!is_readable(list)) return infinite_cost;
  const double allowed = std::max(1.0, static_cast<double>(knowledge_.steps().tariff().max_pages) -
                                           knowledge_.steps().pages_read(list));
  if (!knowledge_.steps().counts(list.node)[static_cast<std::size_t>(list.direction)])
    return std::min(allowed, pages_left(list));
  return pages_left(list) <= allowed ? pages_left(list) : infinite_cost;
}

double CostEstimator::cost_of(double pages, double entries) const {
  const StepCapabilities& tariff = knowledge_.steps().tariff();
  if (pages == 0 || pages == infinite_cost) return pages;
  const double place = 1 / static_cast<double>(tariff.lists_at_once);
  return tariff.lists_share_a_page
             ? std::clamp(entries / knowledge_.traits().page_size, place, std::max(place, pages))
             : pages * place;
}

double CostEstimator::cost_to_complete(Query list) {
  const auto seen = static_cast<double>(knowledge_.evidence().lists().entries(list).size());
  return cost_of(pages_to_complete(list), length(list) - seen);
}

double CostEstimator::cost_so_far(Query list) const {
  return cost_of(knowledge_.steps().pages_read(list),
                 static_cast<double>(knowledge_.evidence().lists().entries(list).size()));
}

CostEstimator::ReadEstimate CostEstimator::estimate_read(Query query) {
  const bool needs_both = knowledge_.paired() == Edges::either;
  ReadEstimate best{.cost_to_close = needs_both ? 0 : infinite_cost};
  double least = infinite_cost;
  for (const Direction direction : source_lists(knowledge_, query)) {
    const Query list{query.node, direction};
    const double to_complete = cost_to_complete(list);
    best.cost_to_close =
        needs_both ? best.cost_to_close + to_complete : std::min(best.cost_to_close, to_complete);
    if (!is_readable(list)) continue;
    const double pages = std::clamp(static_cast<double>(knowledge_.steps().tariff().max_pages) -
                                        knowledge_.steps().pages_read(list),
                                    1.0, pages_left(list));
    const double left =
        length(list) - static_cast<double>(knowledge_.evidence().lists().entries(list).size());
    best.cost_to_end += cost_of(pages, left);
    const double rank = to_complete == infinite_cost ? 1e12 + left : to_complete + left * 1e-9;
    if (rank >= least) continue;
    least = rank;
    best.list = list;
    best.share = std::min(1.0, std::clamp<double>(left, 0.5, knowledge_.traits().page_size) /
                                   std::max(0.5, length(list))) /
                 cost_of(1, left);
    best.pages = std::floor(pages);
  }
  if (!best.list) return {};
  best.cost_to_end = std::min(best.cost_to_end, best.cost_to_close);
  return best;
}

double CostEstimator::guess_length(Query list) {
  const auto edges =
      static_cast<double>(knowledge_.graph().loaded_edges(list.node, list.direction).size());
  return direction_factor(list) * (step_tuning::usual_length * std::max(1.0, edges));
}

double CostEstimator::degree(Query query) {
  if (!knowledge_.paired()) return std::max(0.5, length(query));
  const Node node = query.node;
  // Nothing is known of most nodes, and skipping the lookups of `length` for them saves time.
  const bool is_guess = !knowledge_.steps().tariff().lists_share_a_page &&
                        knowledge_.evidence().is_untouched(node) &&
                        !knowledge_.steps().has_counts(node);
  const auto estimate = [&](Query list) { return is_guess ? guess_length(list) : length(list); };
  const double out = estimate({node, Direction::out});
  const double in = estimate({node, Direction::in});
  if (knowledge_.paired() == Edges::either) return std::max(0.5, out + in);
  // A node has fewer mutual links than entries in its shorter list. Real lengths may both be zero,
  // so one is added to their sum.
  return std::max(0.5, out * in / (out + in + (is_guess ? 0 : 1)));
}

// An account with far more followers than follows returns few of those follows. One with far more
// follows than followers is rarely followed back.
double CostEstimator::chance_of_reciprocal(Query list, Node entry) {
  const auto share = [&](Node end, Direction known) {
    const Counts counts = knowledge_.steps().counts(end);
    if (!counts[0] || !counts[1]) return step_tuning::reciprocity_without_counts;
    const auto index = static_cast<std::size_t>(known);
    return std::min(1.0, (static_cast<double>(*counts[1 - index]) + 0.1) /
                             (static_cast<double>(*counts[index]) + 0.1));
  };
  return step_tuning::reciprocity * share(list.node, list.direction) *
         share(entry, opposite(list.direction));
}

bool CostEstimator::lacks_counts(Node node) {
  const Counts counts = knowledge_.steps().counts(node);
  return knowledge_.steps().tariff().counts_at_once > 0 && !counts[0] && !counts[1] &&
         !knowledge_.steps().counting_failed(node) && !knowledge_.nodes().gone(node);
}

// Each read returns the whole list so far, so a long list is read in ever larger steps.
Step CostEstimator::read(Query list) const {
  const std::uint32_t known = knowledge_.steps().pages_read(list);
  return {.query = list,
          .pages_known = known,
          .pages_wanted = 1 + known / step_tuning::pages_per_stride};
}

}  // namespace wormpath
