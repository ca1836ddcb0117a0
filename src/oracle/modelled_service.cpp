#include "oracle/modelled_service.hpp"

#include <algorithm>
#include <utility>

#include "base/require.hpp"
#include "graph/pairing.hpp"
#include "oracle/checker.hpp"
#include "oracle/mutual_rest.hpp"
#include "text/hash.hpp"

namespace wormpath {

ServiceModel model_of(const EndpointConfig& config) {
  const bool has_counts = !config.lists[0].count.empty();
  const std::size_t profiles = config.profiles.url.empty() ? 0 : config.profiles.most;
  return {.edges = config.edges,
          .page_size = config.paging.size,
          .tariff = tariff_of(config),
          .inline_counts = has_counts && config.node.counts_in_lists,
          .names_at_once = profiles > 0 && config.profiles.takes_names ? profiles
                           : config.names.lookup_url.empty()           ? 0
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
  entries.resize(std::min<std::size_t>(all.size(), std::size_t{pages} * model_.page_size));
  for (std::size_t i = 0; i < entries.size(); ++i)
    entries[i] = all[(mix(list.node) % all.size() + i) % all.size()];
  const ListState state = pages > 0 && entries.size() == all.size() ? ListState::complete
                          : pages >= model_.tariff.max_pages        ? ListState::partial
                                                                    : ListState::unfinished;
  return {list, entries, state, 0, pages};
}

bool ModelledService::read_page(Query list) {
  if (!pay()) return false;
  spend_.queries += static_cast<std::uint64_t>(!pages_.contains({list.node, Direction::out}) &&
                                               !pages_.contains({list.node, Direction::in}));
  std::vector<PageDate>& pages = pages_[{list.node, list.direction}];
  const std::size_t before = pages.size() * model_.page_size;
  pages.push_back({0, {static_cast<std::int64_t>(spend_.requests)}});
  std::vector<Node> entries;
  const auto page = list_so_far(list, entries).neighbors.subspan(before);
  pages.back().entries = static_cast<std::uint32_t>(page.size());
  for (const Node entry : page) {
    seen_[entry] = true;
    if (model_.inline_counts) counted_[entry] = true;
  }
  return true;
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
  std::array<std::vector<Node>, 2> entries;
  for (const Query query : demand.wanted) {
    const std::uint64_t before = spend_.requests;
    while (stop == Stop::none) {
      const List first = list_so_far(paired() ? Query{query.node} : query, entries[0]);
      const List second = paired() ? list_so_far({query.node, Direction::in}, entries[1]) : first;
      if ((paired() ? joint_state(model_.edges, first, second) : first.state) !=
          ListState::unfinished)
        break;
      if (model_.edges == Edges::mutual && model_.tariff.tests_both_ways &&
          first.state == ListState::complete) {
        if (!finish_by_tests(query.node, sink)) stop = Stop::budget;
        break;
      }
      if (!read_page(first.state == ListState::unfinished ? first.query : second.query))
        stop = Stop::budget;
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
    const MutualRest rest{undecided.size(), out_pages,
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
  for (const Node other : step.others) {
    for (const Direction direction : {Direction::out, Direction::in}) {
      if (direction != step.query.direction && !model_.tariff.tests_both_ways) continue;
      const auto [from, to] = direction == Direction::out ? std::pair(step.query.node, other)
                                                          : std::pair(other, step.query.node);
      sink(LinkFact{from, to, std::ranges::binary_search(graph_->out[from], to), date});
    }
  }
  return true;
}

Stop ModelledService::take(std::span<const Step> steps, std::uint64_t allowance,
                           const FactSink& sink, std::uint64_t& requests) {
  allow(allowance);
  const std::uint64_t before = spend_.requests;
  std::vector<Node> entries;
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
