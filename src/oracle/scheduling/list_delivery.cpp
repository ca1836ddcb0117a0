#include "oracle/scheduling/list_delivery.hpp"

#include <algorithm>
#include <array>
#include <iterator>

namespace wormpath {

// A node's state must reach routing before its list does.
ListDelivery::Receiver ListDelivery::as_facts(const FactSink& sink) {
  return [this, &sink](const NodeLists& lists, std::uint32_t requests) {
    const Node node = lists.query.node;
    const auto is_newer_than_run = [this](const CachedList& list) {
      return !list.dates.empty() && list.dates.back().date.unix_ms >= cache_.freshness.started();
    };
    // Another process may have fetched a new list, and stored the states of its entries with it.
    if (is_newer_than_run(lists.first) || is_newer_than_run(lists.second)) cache_.nodes.catch_up();
    cache_.nodes.report_changes(sink);
    if (cache_.nodes.state(node) != nullptr) sink(cache_.nodes.fact_about(node));
    for (const LinkFact& test : lists.tests) sink(test);
    if (!reader_.paired()) return sink(lists.first.view(lists.query, requests));
    sink(ListPair{lists.first.view({node, Direction::out}, requests),
                  lists.second.view({node, Direction::in})});
  };
}

ListDelivery::Receiver ListDelivery::as_lists(const ListSink& sink) {
  return [this, &sink](const NodeLists& lists, std::uint32_t requests) {
    if (!reader_.paired()) return sink(lists.first.view(lists.query, requests).list);
    const std::vector<Node> neighbors = neighbors_of_pair(lists);
    const std::size_t tests_per_request = config_.link_test.most;
    const std::uint32_t pages =
        lists.first.pages + lists.second.pages +
        static_cast<std::uint32_t>((lists.tests.size() + tests_per_request - 1) /
                                   tests_per_request);
    sink({lists.query, neighbors, lists.state, requests,
          lists.state == ListState::gone ? 1 : pages});
  };
}

std::vector<Node> ListDelivery::neighbors_of_pair(const NodeLists& lists) const {
  std::array sorted{lists.first.entries, lists.second.entries};
  for (const LinkFact& test : lists.tests) {
    if (test.present) sorted[1].push_back(test.from);
  }
  for (auto& entries : sorted) std::ranges::sort(entries);
  std::vector<Node> neighbors;
  if (reader_.paired() == Edges::either) {
    std::ranges::set_union(sorted[0], sorted[1], std::back_inserter(neighbors));
  } else {
    std::ranges::set_intersection(sorted[0], sorted[1], std::back_inserter(neighbors));
  }
  return neighbors;
}

ListDelivery::Result ListDelivery::deliver_if_ended(Query query, const Receiver& receiver) {
  const NodeLists lists = reader_.read(query);
  if (!lists.ended()) return Result::unfinished;
  deliver(query, lists, receiver);
  return Result::delivered;
}

void ListDelivery::deliver_so_far(Query query, const Receiver& receiver) {
  deliver(query, reader_.read(query, DraftUse::include), receiver);
}

void ListDelivery::deliver_lists_of(Node node, DraftUse drafts, const Receiver& receiver) {
  const Snapshot snapshot(cache_.tables.store.database());
  if (cache_.lists.has_no_list_of(node)) return;
  for (const Direction direction : {Direction::out, Direction::in}) {
    if (direction == Direction::in && !reader_.directed()) break;
    const NodeLists lists = reader_.read_without_tests({node, direction}, drafts);
    if (lists.has_content()) deliver(lists.query, lists, receiver);
  }
}

void ListDelivery::deliver_all(DraftUse drafts, const Receiver& receiver) {
  // Each stored list counts as a cache hit, even if the other half of its pair is missing.
  reader_.for_each([&](const NodeLists& lists) {
    receiver(lists, take_cost(lists.query, ListState::complete));
  });
  if (drafts == DraftUse::ignore) return;
  for (Query query : cache_.tables.lists.drafts()) {
    if (!reader_.directed()) query.direction = Direction::out;
    deliver_so_far(query, receiver);
  }
}

std::uint32_t ListDelivery::take_cost(Query query, ListState state) {
  const std::uint32_t requests = counter_.take_cost(query);
  if (requests == 0 && state != ListState::unfinished) counter_.note_answer_from_cache(query);
  return requests;
}

void ListDelivery::deliver(Query query, const NodeLists& lists, const Receiver& receiver) {
  const std::uint32_t requests = take_cost(query, lists.state);
  if (requests > 0 || lists.has_content()) receiver(lists, requests);
}

}  // namespace wormpath
