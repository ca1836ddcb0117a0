#include "oracle/graph/modelled_service.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "base/require.hpp"
#include "graph/pairing.hpp"
#include "oracle/edges/follow_back.hpp"
#include "oracle/edges/step_capabilities.hpp"

namespace wormpath {

ServiceModel model_of(const EndpointConfig& config) {
  const bool has_counts = !config.lists[0].count.empty();
  const std::size_t profiles = config.profiles.url.empty() ? 0 : config.profiles.most;
  return {
      .edges = config.edges,
      .page_size = config.paging.size,
      .capabilities = step_capabilities_of(config, config.batch.offered() ? config.batch.most : 0),
      .inline_counts = has_counts && config.node.counts_in_lists,
      .names_at_once = profiles > 0 && config.profiles.takes_names             ? profiles
                       : config.batch.offered() && config.batch.goes_by_name() ? config.batch.most
                       : config.names.lookup_url.empty()                       ? 0
                                                                               : 1};
}

ModelledService::ModelledService(std::shared_ptr<const Graph> graph, const ServiceModel& model,
                                 std::uint64_t budget)
    : graph_(std::move(graph)),
      model_(model),
      budget_(budget),
      lists_(*graph_, std::size_t{model.capabilities.max_pages} * model.page_size),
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

Stop ModelledService::charge(std::uint32_t requests) {
  if (ceiling_ - spend_.requests < requests) return Stop::budget;
  spend_.requests += requests;
  return Stop::none;
}

std::vector<Resolved> ModelledService::resolve(const Lookup& lookup) {
  begin_call(lookup.allowance);
  std::vector<Resolved> results;
  std::size_t room = 0;  // The names that still fit in the latest request.
  const auto look_up = [&](const std::string& name) {
    const auto node = graph_->ids.find(name);
    if (model_.names_at_once == 0 || (node && seen_[*node])) return Resolved{node};
    if (room == 0 && charge() != Stop::none) return Resolved{.stop = Stop::budget};
    room = (room == 0 ? model_.names_at_once : room) - 1;
    if (node) seen_[*node] = counted_[*node] = true;
    return Resolved{node};
  };
  const std::uint64_t before = spend_.requests;
  for (const std::string& name : lookup.names) results.push_back(look_up(name));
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

Stop ModelledService::read_pages(std::span<const Query> lists) {
  if (charge() != Stop::none) return Stop::budget;
  const StepCapabilities& capabilities = model_.capabilities;
  std::size_t room = model_.page_size;
  std::set<Node> nodes;
  std::set<std::pair<Node, Direction>> read;
  for (const Query list : lists) {
    const bool is_full = nodes.size() == capabilities.lists_at_once && !nodes.contains(list.node);
    if (room == 0 || is_full) break;
    if (list.direction != lists[0].direction && !capabilities.both_lists_at_once) continue;
    if (!read.emplace(list.node, list.direction).second) continue;
    nodes.insert(list.node);
    if (lists_.pages({list.node, Direction::out}).empty() &&
        lists_.pages({list.node, Direction::in}).empty())
      ++spend_.queries;
    const std::vector<Node> page =
        lists_.add_page(list, room, {static_cast<std::int64_t>(spend_.requests)});
    // A request that can bring both of a node's lists gives their counts too.
    if (capabilities.both_lists_at_once) counted_[list.node] = true;
    for (const Node entry : page) {
      seen_[entry] = true;
      if (model_.inline_counts) counted_[entry] = true;
    }
    if (capabilities.lists_share_a_page) room -= page.size();
  }
  return Stop::none;
}

void ModelledService::add_needed(Query query, std::vector<Query>& lists) const {
  std::array<std::vector<Node>, 2> entries;
  const List first = lists_.so_far(paired() ? Query{query.node} : query, entries[0]);
  const List second = paired() ? lists_.so_far({query.node, Direction::in}, entries[1]) : first;
  if ((paired() ? joint_state(model_.edges, first, second) : first.state) != ListState::unfinished)
    return;
  for (const List& list : {first, second}) {
    if (list.state == ListState::unfinished) lists.push_back(list.query);
  }
}

void ModelledService::pass_on(Query query, std::uint32_t requests, const FactSink& sink) {
  std::array<std::vector<Node>, 2> entries;
  const auto dated = [&](Direction direction) {
    const Query own{query.node, direction};
    DatedList list{lists_.so_far(own, entries[static_cast<std::size_t>(direction)]),
                   lists_.pages(own)};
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
  begin_call(demand.allowance);
  Stop stop = Stop::none;
  std::vector<Node> entries;
  for (std::size_t i = 0; i < demand.wanted.size(); ++i) {
    const Query query = demand.wanted[i];
    const std::uint64_t before = spend_.requests;
    while (stop == Stop::none) {
      std::vector<Query> lists;
      add_needed(query, lists);
      if (lists.empty()) break;
      if (can_test_follow_backs(paired(), model_.capabilities) &&
          lists_.so_far({query.node}, entries).state == ListState::complete) {
        stop = check_follow_backs(query.node, sink);
        break;
      }
      // Any room that is left in the request goes to the queries that come later.
      for (const auto later : {demand.wanted.subspan(i + 1), demand.upcoming}) {
        for (auto next = later.begin();
             next != later.end() && lists.size() + 2 < 2 * lists_at_once(); ++next)
          add_needed(*next, lists);
      }
      stop = read_pages(lists);
    }
    if (stop == Stop::none || spend_.requests > before)
      pass_on(query, static_cast<std::uint32_t>(spend_.requests - before), sink);
  }
  return stop;
}

Stop ModelledService::check_follow_backs(Node node, const FactSink& sink) {
  const Query in{node, Direction::in};
  const auto out_pages = static_cast<std::uint32_t>(lists_.pages({node}).size());
  std::vector<Node> undecided(graph_->out[node].begin(), graph_->out[node].end());
  std::vector<Node> followers;
  const auto progress = [&] {
    const List list = lists_.so_far(in, followers);
    std::ranges::sort(followers);
    std::erase_if(undecided, [&](Node entry) {
      return list.state == ListState::complete || std::ranges::binary_search(followers, entry);
    });
    return FollowBackProgress{undecided, out_pages, list.pages, list.state != ListState::unfinished,
                              counts(node)[static_cast<std::size_t>(Direction::in)]};
  };
  FollowBackPlanner planner(node, model_.page_size);
  bool has_tested = false;
  while (const std::optional<Step> step = planner.next_step(progress(), model_.capabilities)) {
    if (take_step(*step, sink) != Stop::none) return Stop::budget;
    if (step->kind != Step::Kind::test) continue;
    has_tested = true;
    undecided.erase(undecided.begin(), undecided.begin() + std::ssize(step->others));
  }
  // Without any test, only the end of the in-list makes the node's neighbors complete.
  while (!has_tested && lists_.so_far(in, followers).state == ListState::unfinished) {
    if (read_pages({&in, 1}) != Stop::none) return Stop::budget;
  }
  return Stop::none;
}

Stop ModelledService::test_links(const Step& step, const FactSink& sink) {
  WORMPATH_REQUIRE(step.others.size() <= model_.capabilities.tests_at_once);
  if (charge(model_.capabilities.requests_a_test) != Stop::none) return Stop::budget;
  const Date date{static_cast<std::int64_t>(spend_.requests)};
  std::vector<Node> testers = step.alongside;
  testers.push_back(step.query.node);
  for (const Node node : testers) {
    for (const Node other : step.others) {
      for (const Direction direction : {Direction::out, Direction::in}) {
        if (direction != step.query.direction && !model_.capabilities.tests_both_ways) continue;
        const auto [from, to] =
            direction == Direction::out ? std::pair(node, other) : std::pair(other, node);
        sink(LinkFact{from, to, std::ranges::binary_search(graph_->out[from], to), date});
      }
    }
  }
  return Stop::none;
}

Stop ModelledService::take_step(const Step& step, const FactSink& sink) {
  if (step.kind == Step::Kind::test) return test_links(step, sink);
  if (step.kind == Step::Kind::count) {
    WORMPATH_REQUIRE(step.others.size() <= model_.capabilities.counts_at_once);
    if (charge() != Stop::none) return Stop::budget;
    for (const Node node : step.others) counted_[node] = true;
    return Stop::none;
  }
  std::vector<Node> entries;
  std::uint32_t pages = 0;
  while (pages < step.pages_wanted &&
         lists_.so_far(step.query, entries).state == ListState::unfinished &&
         read_pages({&step.query, 1}) == Stop::none)
    ++pages;
  return pages > 0 ? Stop::none : Stop::budget;
}

Stop ModelledService::take(std::span<const Step> steps, std::uint64_t allowance,
                           const FactSink& sink, std::uint64_t& requests) {
  begin_call(allowance);
  const std::uint64_t before = spend_.requests;
  Stop stop = Stop::none;
  if (lists_at_once() > 1 && steps.front().kind == Step::Kind::read) {
    std::vector<Query> lists;
    bool has_new_pages = false;
    for (const Step& step : steps) {
      lists.push_back(step.query);
      has_new_pages = has_new_pages || lists_.pages(step.query).size() > step.pages_known;
    }
    if (!has_new_pages && read_pages(lists) != Stop::none) return Stop::budget;
    for (const Query list : lists) {
      if (!lists_.pages(list).empty()) pass_on(list, 0, sink);
    }
  } else {
    for (const Step& step : steps) {
      stop = take_step(step, sink);
      if (stop != Stop::none) break;
      if (step.kind == Step::Kind::read) pass_on(step.query, 0, sink);
    }
  }
  requests += spend_.requests - before;
  return stop;
}

}  // namespace wormpath
