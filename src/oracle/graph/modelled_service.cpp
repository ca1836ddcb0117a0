#include "oracle/graph/modelled_service.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "base/require.hpp"
#include "graph/pairing.hpp"
#include "oracle/edges/follow_back.hpp"
#include "oracle/fetching/link_tester.hpp"
#include "text/hash.hpp"

namespace wormpath {

ServiceModel model_of(const EndpointConfig& config) {
  const bool has_counts = !config.lists[0].count.empty();
  const std::size_t profiles = config.profiles.url.empty() ? 0 : config.profiles.most;
  return {.edges = config.edges,
          .page_size = config.paging.size,
          .tariff = step_capabilities_of(config, config.batch.offered() ? config.batch.most : 0),
          .inline_counts = has_counts && config.node.counts_in_lists,
          .names_at_once = profiles > 0 && config.profiles.takes_names ? profiles
                           : config.batch.offered() && config.batch.goes_by_name()
                               ? config.batch.most
                           : config.names.lookup_url.empty() ? 0
                                                             : 1};
}

ModelledService::ModelledService(std::shared_ptr<const Graph> graph, const ServiceModel& model,
                                 std::uint64_t budget)
    : graph_(std::move(graph)),
      model_(model),
      budget_(budget),
      counted_(graph_->node_count()),
      seen_(graph_->node_count()) {
  WORMPATH_REQUIRE(model.page_size > 0);
}

OracleTraits ModelledService::traits() const {
  return {.directed = model_.edges == Edges::directed,
          .page_size = model_.page_size,
          .node_count = graph_->node_count(),
          .empty_lists_are_true = true};
}

std::optional<Edges> ModelledService::paired() const {
  return model_.edges == Edges::directed ? std::nullopt : std::optional(model_.edges);
}

bool ModelledService::pay(std::uint32_t requests) {
  if (ceiling_ - spend_.requests < requests) return false;
  spend_.requests += requests;
  return true;
}

std::vector<Resolved> ModelledService::resolve(const Lookup& lookup) {
  allow(lookup.allowance);
  std::vector<Resolved> results;
  std::size_t places = 0;
  const auto look_up = [&](const std::string& name) {
    const auto node = graph_->ids.find(name);
    if (model_.names_at_once == 0 || (node && seen_[*node])) return true;
    if (places == 0 && !pay()) return false;
    places = (places == 0 ? model_.names_at_once : places) - 1;
    if (node) seen_[*node] = counted_[*node] = true;
    return true;
  };
  const std::uint64_t before = spend_.requests;
  for (const std::string& name : lookup.names)
    results.push_back(look_up(name) ? Resolved{graph_->ids.find(name)}
                                    : Resolved{.stop = Stop::budget});
  if (model_.names_at_once > 1) std::ranges::for_each(lookup.upcoming, look_up);
  if (!results.empty())
    results.front().requests = static_cast<std::uint32_t>(spend_.requests - before);
  return results;
}

Counts ModelledService::counts(Node node) {
  if (node >= counted_.size() || !counted_[node]) return {};
  return {graph_->neighbors(node, Direction::out).size(),
          graph_->neighbors(node, Direction::in).size()};
}

// Each list starts at a place of its own, so that first pages do not all hold the same nodes.
List ModelledService::list_so_far(Query list, std::vector<Node>& entries) const {
  const auto found = pages_.find({list.node, list.direction});
  const auto pages = static_cast<std::uint32_t>(found == pages_.end() ? 0 : found->second.size());
  const auto all = graph_->neighbors(list.node, list.direction);
  std::size_t size = 0;
  for (std::uint32_t page = 0; page < pages; ++page) size += found->second[page].entries;
  entries.resize(size);
  for (std::size_t i = 0; i < entries.size(); ++i)
    entries[i] = all[(mix(list.node) % all.size() + i) % all.size()];
  const ListState state = pages > 0 && entries.size() == all.size() ? ListState::complete
                          : size >= std::size_t{model_.tariff.max_pages} * model_.page_size
                              ? ListState::partial
                              : ListState::unfinished;
  return {list, entries, state, 0, pages};
}

bool ModelledService::read_pages(std::span<const Query> lists) {
  if (!pay()) return false;
  const Tariff& tariff = model_.tariff;
  std::size_t room = model_.page_size;
  std::set<Node> nodes;
  std::set<std::pair<Node, Direction>> read;
  for (const Query list : lists) {
    if (room == 0 || (nodes.size() == tariff.lists_at_once && !nodes.contains(list.node))) break;
    if (list.direction != lists[0].direction && !tariff.both_lists_at_once) continue;
    if (!read.emplace(list.node, list.direction).second) continue;
    nodes.insert(list.node);
    const std::size_t entries = add_page(list, room);
    if (tariff.lists_share_a_page) room -= entries;
  }
  return true;
}

std::size_t ModelledService::add_page(Query list, std::size_t room) {
  spend_.queries += static_cast<std::uint64_t>(!pages_.contains({list.node, Direction::out}) &&
                                               !pages_.contains({list.node, Direction::in}));
  std::vector<Node> entries;
  const std::size_t before = list_so_far(list, entries).neighbors.size();
  const std::size_t size =
      std::min(room, graph_->neighbors(list.node, list.direction).size() - before);
  pages_[{list.node, list.direction}].push_back(
      {static_cast<std::uint32_t>(size), {static_cast<std::int64_t>(spend_.requests)}});
  const bool tells_counts = model_.tariff.both_lists_at_once;
  if (tells_counts) counted_[list.node] = true;
  for (const Node entry : list_so_far(list, entries).neighbors.subspan(before)) {
    seen_[entry] = true;
    if (model_.inline_counts) counted_[entry] = true;
  }
  return size;
}

void ModelledService::add_missing(Query query, std::vector<Query>& lists) const {
  std::array<std::vector<Node>, 2> entries;
  const List first = list_so_far(paired() ? Query{query.node} : query, entries[0]);
  const List second = paired() ? list_so_far({query.node, Direction::in}, entries[1]) : first;
  if ((paired() ? joint_state(model_.edges, first, second) : first.state) != ListState::unfinished)
    return;
  for (const List& list : {first, second}) {
    if (list.state == ListState::unfinished) lists.push_back(list.query);
  }
}

void ModelledService::pass_on(Query query, std::uint32_t requests, const FactSink& sink) {
  std::array<std::vector<Node>, 2> entries;
  const auto dated = [&](Direction direction) {
    const auto pages = pages_.find({query.node, direction});
    DatedList list{
        list_so_far({query.node, direction}, entries[static_cast<std::size_t>(direction)])};
    if (pages != pages_.end()) list.pages = pages->second;
    list.list.requests = std::exchange(requests, 0);
    return list;
  };
  paired() ? sink(ListPair{dated(Direction::out), dated(Direction::in)})
           : sink(dated(query.direction));
}

Stop ModelledService::fetch(const Demand& /*demand*/, const ListSink& /*sink*/) {
  throw Error(ErrorKind::contract, "a modelled service is read through NodeOracle::facts");
}

Stop ModelledService::fetch_facts(const Demand& demand, const FactSink& sink) {
  allow(demand.allowance);
  Stop stop = Stop::none;
  std::vector<Node> entries;
  for (std::size_t i = 0; i < demand.wanted.size(); ++i) {
    const Query query = demand.wanted[i];
    const std::uint64_t before = spend_.requests;
    while (stop == Stop::none) {
      std::vector<Query> lists;
      add_missing(query, lists);
      if (lists.empty()) break;
      if (model_.edges == Edges::mutual && model_.tariff.tests_both_ways &&
          list_so_far({query.node}, entries).state == ListState::complete) {
        if (!finish_by_tests(query.node, sink)) stop = Stop::budget;
        break;
      }
      for (const auto riders : {demand.wanted.subspan(i + 1), demand.upcoming}) {
        for (auto rider = riders.begin();
             rider != riders.end() && lists.size() + 2 < 2 * lists_at_once(); ++rider)
          add_missing(*rider, lists);
      }
      if (!read_pages(lists)) stop = Stop::budget;
    }
    if (stop == Stop::none || spend_.requests > before)
      pass_on(query, static_cast<std::uint32_t>(spend_.requests - before), sink);
  }
  return stop;
}

bool ModelledService::finish_by_tests(Node node, const FactSink& sink) {
  const Query in{node, Direction::in};
  const auto out_pages = static_cast<std::uint32_t>(pages_.at({node, Direction::out}).size());
  std::vector<Node> followers;
  std::vector<Node> undecided(graph_->out[node].begin(), graph_->out[node].end());
  for (List list = list_so_far(in, followers); list.state != ListState::complete;
       list = list_so_far(in, followers)) {
    std::ranges::sort(followers);
    std::erase_if(undecided,
                  [&](Node entry) { return std::ranges::binary_search(followers, entry); });
    const FollowBackProgress rest{undecided.size(), out_pages,
                                  list.pages,       list.state == ListState::partial,
                                  counts(node)[1],  model_.tariff.counts_at_once > 0};
    const Step::Kind next = undecided.empty() && list.state != ListState::partial
                                ? Step::Kind::read
                                : rest.next(model_.tariff, model_.page_size);
    if (next == Step::Kind::test) {
      for (std::span<const Node> left = undecided; !left.empty();) {
        const auto group = left.first(std::min(left.size(), model_.tariff.tests_at_once));
        if (!test({next, in, {group.begin(), group.end()}}, sink)) return false;
        left = left.subspan(group.size());
      }
      break;
    }
    if (!(next == Step::Kind::read ? read_page(in) : pay())) return false;
    if (next == Step::Kind::count) counted_[node] = true;
  }
  return true;
}

bool ModelledService::test(const Step& step, const FactSink& sink) {
  WORMPATH_REQUIRE(step.others.size() <= model_.tariff.tests_at_once);
  if (!pay(model_.tariff.requests_a_test)) return false;
  const Date date{static_cast<std::int64_t>(spend_.requests)};
  std::vector<Node> testers = step.alongside;
  testers.push_back(step.query.node);
  for (const Node node : testers) {
    for (const Node other : step.others) {
      for (const Direction direction : {Direction::out, Direction::in}) {
        if (direction != step.query.direction && !model_.tariff.tests_both_ways) continue;
        const auto [from, to] =
            direction == Direction::out ? std::pair(node, other) : std::pair(other, node);
        sink(LinkFact{from, to, std::ranges::binary_search(graph_->out[from], to), date});
      }
    }
  }
  return true;
}

Stop ModelledService::take(std::span<const Step> steps, std::uint64_t allowance,
                           const FactSink& sink, std::uint64_t& requests) {
  allow(allowance);
  const std::uint64_t before = spend_.requests;
  std::vector<Node> entries;
  if (lists_at_once() > 1 && steps.front().kind == Step::Kind::read) {
    std::vector<Query> lists;
    bool is_paid_for = false;
    for (const Step& step : steps) {
      lists.push_back(step.query);
      is_paid_for = is_paid_for || list_so_far(step.query, entries).pages > step.pages_known;
    }
    if (!is_paid_for && !read_pages(lists)) return Stop::budget;
    for (const Query list : lists) {
      if (pages_.contains({list.node, list.direction})) pass_on(list, 0, sink);
    }
    requests += spend_.requests - before;
    return Stop::none;
  }
  const bool done = std::ranges::all_of(steps, [&](const Step& step) {
    if (step.kind == Step::Kind::test) return test(step, sink);
    if (step.kind == Step::Kind::count) {
      WORMPATH_REQUIRE(step.others.size() <= model_.tariff.counts_at_once);
      if (!pay()) return false;
      for (const Node node : step.others) counted_[node] = true;
      return true;
    }
    std::uint32_t pages = 0;
    while (pages < step.pages_wanted &&
           list_so_far(step.query, entries).state == ListState::unfinished && read_page(step.query))
      ++pages;
    if (pages > 0) pass_on(step.query, 0, sink);
    return pages > 0;
  });
  requests += spend_.requests - before;
  return done ? Stop::none : Stop::budget;
}

}  // namespace wormpath
