// Two balls grow over cached lists, at no cost, until each has unfetched nodes on its frontier. The
// frontier that costs fewer requests is then fetched until the balls meet, starting with the node
// that appears in the most lists.
//
// Every choice follows from the known edges alone, so a search that is stopped can be resumed
// later. Lists that cannot be fetched are skipped, and the search does not crawl on to prove what
// they leave open.
#include "routing/search/whole_list_search.hpp"

#include <algorithm>
#include <utility>

namespace wormpath {
namespace {

// If hidden lists keep one side from growing, only the other side's lists can still reach it, and
// that could take the whole network. The search gives up once the growing side has this many lists.
constexpr std::size_t blocked_search_lists = 200;

// Any fetch may be the last one needed, so a prefetch may be wasted. Allowing one prefetch for
// every this many fetches keeps the waste to a few percent.
constexpr std::size_t fetches_per_prefetch = 8;

}  // namespace

Stop WholeListSearch::run(Node source, Node target, std::uint32_t slack,
                          const std::function<void()>& on_layer) {
  stop_ = Stop::none;
  fetched_ = 0;
  do {
    search(source, target, slack, on_layer);
  } while (balls_.outdated() && stop_ == Stop::none);
  return stop_;
}

// If a fetch throws, the cache is left with balls that have only their roots, which are valid too.
void WholeListSearch::search(Node source, Node target, std::uint32_t slack,
                             const std::function<void()>& on_layer) {
  balls_.restart(source, target);
  for (const int side : {0, 1}) {
    cached_[side] = &caches_[side].around(balls_[side][0]);
    std::swap(balls_[side], cached_[side]->ball);
    fetched_depths_[side] = balls_[side].depth();
  }
  if (!cached_balls_meet()) {
    std::size_t reported = fetched_;
    while (!balls_.outdated() && advance(slack) == Next::go_on) {
      if (on_layer && std::exchange(reported, fetched_) != fetched_) on_layer();
    }
  }
  for (const int side : {0, 1}) {
    if (balls_[side].depth() > fetched_depths_[side]) balls_[side].shrink_to(fetched_depths_[side]);
    std::swap(balls_[side], cached_[side]->ball);
  }
}

// A root that paths may not pass through is in no other ball, so its edges are checked as well.
bool WholeListSearch::cached_balls_meet() {
  const int smaller = balls_[0].size() <= balls_[1].size() ? 0 : 1;
  const auto is_in_larger = [&](Node node) { return balls_[1 - smaller].contains(node); };
  if (std::ranges::any_of(balls_[smaller].nodes(), is_in_larger)) return true;
  return std::ranges::any_of(std::array{0, 1}, [&](int side) {
    const Ball& other = balls_[1 - side];
    return std::ranges::any_of(
        knowledge_.graph().edges(balls_[side][0], BallPair::direction(side)),
        [&](Node node) { return other.contains(node) && other.depth_of(node) < other.depth(); });
  });
}

WholeListSearch::Next WholeListSearch::advance(std::uint32_t slack) {
  const auto exhausted = [&](int side) { return balls_[side].frontier().empty(); };
  if (knowledge_.nodes().gone(balls_[0][0]) || knowledge_.nodes().gone(balls_[1][0]))
    return Next::stop;
  for (const int side : {0, 1}) knowledge_.loader().load_edges(balls_[side].frontier());
  if (balls_.outdated()) return Next::stop;
  int side = 0;
  fetch_limit_ = std::numeric_limits<std::size_t>::max();
  if (knowledge_.traits().directed && !knowledge_.traits().has_in_lists) {
    if (exhausted(0)) return Next::stop;
  } else if (exhausted(0) || exhausted(1)) {
    const int blocked = exhausted(0) ? 0 : 1;
    side = 1 - blocked;
    const bool is_closed = std::ranges::none_of(balls_[blocked].nodes(), [&](Node node) {
      return knowledge_.lists().open({node, BallPair::direction(blocked)});
    });
    const auto fetched =
        static_cast<std::size_t>(std::ranges::count_if(balls_[side].nodes(), [&](Node node) {
          return !knowledge_.lists().fetchable({node, BallPair::direction(side)});
        }));
    if (is_closed || exhausted(side) || fetched >= blocked_search_lists) return Next::stop;
    fetch_limit_ = fetched_ + blocked_search_lists - fetched;
  } else {
    side = cheaper_side();
  }

  if (frontier_cost(side) > 0) {
    // With slack, it is enough to reach a node within `slack` known hops of the other ball.
    Ball& other = balls_[1 - side];
    const std::uint32_t depth_before = other.depth();
    for (std::uint32_t i = 0; i < slack && !other.frontier().empty(); ++i) {
      if (balls_.advance(1 - side)) return Next::stop;
    }
    if (fetch_frontier(side) == Next::stop) return Next::stop;
    other.shrink_to(depth_before);
  }
  if (balls_.advance(side)) return Next::stop;
  fetched_depths_[side] = balls_[side].depth();
  return Next::go_on;
}

// The frontier around an end that many inquiries share can be very large, so its cost is added up
// only if its number of lists does not decide the matter.
int WholeListSearch::cheaper_side() {
  const int larger = balls_[0].frontier().size() <= balls_[1].frontier().size() ? 1 : 0;
  const auto discounted = [&](int side, std::uint64_t requests) {
    return static_cast<double>(requests) / gateway_.reuse[side];
  };
  std::array<double, 2> costs{};
  costs[1 - larger] = discounted(1 - larger, frontier_cost(1 - larger));
  const std::uint64_t at_least = cached_[larger]->summary(balls_[larger].depth()).min_fetchable;
  if (discounted(larger, at_least) > costs[1 - larger]) return 1 - larger;
  costs[larger] = discounted(larger, frontier_cost(larger));
  const bool both_free = costs[0] == 0 && costs[1] == 0;
  return (both_free ? balls_.volume(0) <= balls_.volume(1) : costs[0] <= costs[1]) ? 0 : 1;
}

std::uint64_t WholeListSearch::frontier_cost(int side) {
  const std::uint64_t page = std::max<std::uint32_t>(1, knowledge_.traits().page_size);
  std::uint64_t requests = 0;
  std::uint64_t lists = 0;
  for (const Node node : balls_[side].frontier()) {
    const Query query{node, BallPair::direction(side)};
    if (!knowledge_.lists().fetchable(query)) continue;
    const std::uint64_t degree = knowledge_.length_hint(query).value_or(
        knowledge_.graph().edges(node, query.direction).size());
    requests += std::max<std::uint64_t>(1, (degree + page - 1) / page);
    ++lists;
  }
  cached_[side]->summary(balls_[side].depth()).min_fetchable = lists;
  return requests;
}

WholeListSearch::Next WholeListSearch::fetch_frontier(int side) {
  const Direction direction = BallPair::direction(side);
  const Ball& ball = balls_[side];
  for (const Node node : ball.frontier()) {
    if (balls_.bridge_from(side, node)) return Next::stop;
  }
  queue_.clear();
  for (const Node node : ball.frontier()) enqueue({node, direction});

  while (!queue_.empty()) {
    std::pop_heap(queue_.begin(), queue_.end());
    const Query query{queue_.back().node, direction};
    queue_.pop_back();
    if (!knowledge_.lists().fetchable(query)) continue;
    if (fetched_ >= fetch_limit_) return Next::stop;
    choose_upcoming(direction);
    stop_ = gateway_.fetch({&query, 1}, upcoming_);
    ++fetched_;
    if (stop_ != Stop::none || balls_.outdated()) return Next::stop;
    if (balls_.bridge_from(side, query.node)) return Next::stop;

    for (const Node neighbor : knowledge_.lists().entries(query)) {
      if (ball.contains(neighbor)) enqueue({neighbor, direction});
    }
  }
  return Next::go_on;
}

void WholeListSearch::enqueue(Query query) {
  if (!knowledge_.lists().fetchable(query)) return;
  const std::size_t mentions =
      knowledge_.graph().edges(query.node, opposite(query.direction)).size();
  queue_.push_back({mentions, knowledge_.keys().of(query.node), query.node});
  std::push_heap(queue_.begin(), queue_.end());
}

void WholeListSearch::choose_upcoming(Direction direction) {
  const std::size_t guesses =
      std::max(gateway_.prefetch_count(),
               std::min(fetched_ / fetches_per_prefetch, gateway_.parallelism() - 1));
  upcoming_.clear();
  auto end = queue_.end();
  while (upcoming_.size() < guesses && end != queue_.begin()) {
    std::pop_heap(queue_.begin(), end--);
    const Query query{end->node, direction};
    if (knowledge_.lists().fetchable(query) &&
        std::ranges::find(upcoming_, query) == upcoming_.end()) {
      upcoming_.push_back(query);
    }
  }
  while (end != queue_.end()) std::push_heap(queue_.begin(), ++end);
}

}  // namespace wormpath
