#include "routing/router_state.hpp"

#include <algorithm>

#include "routing/core/core_bfs.hpp"
#include "base/stopwatch.hpp"

namespace wormpath {

RouterState::RouterState(NetworkState& shared, RouteOptions route_options)
    : network(shared),
      options(std::move(route_options)),
      lock(shared.mutex),
      lists_(shared.lists),
      known_search_(shared.known),
      closer_(shared.known),
      supplier_([this](std::span<const Query> queries) { return fetch(queries); }) {
  if (!is_paper_method()) return;
  const NetworkLock::Hold hold(lock);
  network.require_undirected("method e, h or m");
  if (network.core_size() == 0) {
    throw Error(ErrorKind::usage, 
        "methods e, h and m route through a core, and there is none; add $(core_size), run "
        "`wormpath core` first, or use $(method) auto");
  }
}

bool RouterState::wants_core() const {
  return is_paper_method() ||
         (options.method == Method::automatic && !options.max_error && network.core_size() > 0);
}

Stop RouterState::prepare() {
  if (!is_paper_method() && !loaded_known_) {
    lock.upgrade();
    network.known.sync();
    loaded_known_ = true;
  }
  if (!wants_core() || (rings_ && rings_ == network.rings())) return Stop::none;

  lock.upgrade();
  const bool indexed = options.method == Method::m && !options.core_solver;
  const Stop stop = indexed ? network.prepare_index().stop : network.prepare_rings();
  if (stop != Stop::none) return stop;
  wormhole_.reset();
  solver_.reset();
  rings_ = network.rings();
  approach_.emplace(lists_, *rings_);
  if (!is_paper_method()) return Stop::none;

  network.lay_out_core();
  core_ = network.core();
  index_ = network.index();
  if (options.core_solver) {
    solver_ = options.core_solver(*core_);
  } else if (indexed) {
    solver_ = std::make_unique<LabelSolver>(*index_);
  } else {
    solver_ = std::make_unique<CoreBfs>(core_->graph());
  }
  wormhole_.emplace(lists_, *rings_, *core_, *approach_, *solver_,
                    options.method == Method::h || options.method == Method::m);
  return Stop::none;
}

// Targets come second, so that none is looked up for a source that does not exist.
std::vector<Ends> RouterState::resolve(std::span<const Inquiry> inquiries) {
  lock.upgrade();
  std::vector<Ends> all(inquiries.size());
  std::vector<std::string> names;
  for (const Inquiry& inquiry : inquiries) names.push_back(inquiry.source);
  const std::vector<Resolved> sources = lists_.resolve(names);
  names.clear();
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (sources[i].node) names.push_back(inquiries[i].target);
  }
  const std::vector<Resolved> targets = lists_.resolve(names, Direction::in);
  for (std::size_t i = 0, next_target = 0; i < all.size(); ++i) {
    all[i].source = sources[i];
    all[i].target = sources[i].node ? targets[next_target++] : Resolved{.stop = sources[i].stop};
    all[i].requests = all[i].source.requests + all[i].target.requests;
  }
  return all;
}

const Answer& RouterState::route(const Ends& ends) {
  if (!ends.known()) return recall(ends, Stop::none);
  if (const Stop stop = prepare(); stop != Stop::none) {
    begin_answer();
    answer_.stop = stop;
    return answer_;
  }
  waited_seconds_ = 0;
  const Stopwatch watch;
  route(*ends.source.node, *ends.target.node);
  route_seconds += watch.seconds() - waited_seconds_;
  answer_.requests += ends.requests;
  return answer_;
}

const Answer& RouterState::route(Node source, Node target) {
  begin_answer();
  answer_.stop = prepare();
  if (answer_.stop != Stop::none) return answer_;
  if (std::max(source, target) >= lists_.node_count()) {
    lock.upgrade();
    lists_.admit(std::max(source, target));
  }
  if (source != target) search(source, target);
  check_ends(source, target);
  return answer_;
}

const Answer& RouterState::prove(Node source, Node target, std::uint32_t slack) {
  begin_answer();
  if (source != target) settle(source, target, slack);
  check_ends(source, target);
  withhold_if_unproven(slack);
  return answer_;
}

const Answer& RouterState::recall(const Ends& ends, Stop why_no_more) {
  begin_answer();
  answer_.requests = ends.requests;
  if (!ends.known()) {
    // An end that does not exist decides the answer, whatever became of the other.
    const bool blame_target =
        ends.source.node ||
        (ends.source.stop != Stop::none && !ends.target.node && ends.target.stop == Stop::none);
    const Resolved& end = blame_target ? ends.target : ends.source;
    answer_.stop = end.stop;
    if (end.stop != Stop::none) return answer_;
    if (end.failed) {
      answer_.obstacle = ListState::failed;
    } else {
      answer_.status = Status::not_found;
      (blame_target ? answer_.target_missing : answer_.source_missing) = true;
    }
    return answer_;
  }
  lock.upgrade();
  const SpendingLimit nothing(lists_, 0);
  const Node source = *ends.source.node;
  const Node target = *ends.target.node;
  if (source != target) {
    do {
      network.known.sync();
      known_search_.answer(source, target, answer_);
    } while (!path_survives_check());
  }
  check_ends(source, target);
  if (answer_.status == Status::undecided || answer_.stop != Stop::none) answer_.stop = why_no_more;
  return answer_;
}

std::span<const Query> RouterState::next_queries(Node source, Node target) {
  std::span<const Query> missing;
  if (source == target) return missing;
  approach_->run(source, target, [&](std::span<const Query> queries) {
    missing = queries;
    return Stop::offline;
  });
  return missing;
}

void RouterState::begin_answer() {
  std::vector<Node> storage = std::move(answer_.path);
  storage.clear();
  answer_ = {.path = std::move(storage)};
}

void RouterState::search(Node source, Node target) {
  const std::uint32_t promised = options.max_error.value_or(0);
  if (is_paper_method()) {
    answer_.stop = approach_->run(source, target, supplier_);
    wormhole_->finish(answer_);
    if (answer_.stop != Stop::none || answer_.status == Status::no_path) return;
    const std::uint32_t slack = options.max_error.value_or(any_path);
    if (answer_.status != Status::found || answer_.length() - answer_.lower_bound > slack ||
        !path_survives_check()) {
      settle(source, target, slack);
    }
  } else if (approach_) {
    answer_.stop = approach_->run(source, target, supplier_);
    settle(source, target, any_path);
  } else {
    settle(source, target, promised);
  }
  if (options.max_error || options.method == Method::exact) withhold_if_unproven(promised);
}

void RouterState::settle(Node source, Node target, std::uint32_t slack) {
  lock.upgrade();
  network.known.sync();
  // A search that runs forwards only would crawl everything before it found a name mistyped.
  if (lists_.traits().directed && !lists_.traits().has_in_lists && !is_seen(target)) {
    const Query query{target};
    answer_.stop = fetch({&query, 1});
  }
  do {
    network.known.sync();
    known_search_.answer(source, target, answer_);
    const bool settled =
        answer_.status == Status::no_path ||
        (answer_.status == Status::found && answer_.length() - answer_.lower_bound <= slack);
    if (!settled && answer_.stop == Stop::none) {
      charge([&] { answer_.stop = closer_.close(source, target, slack); });
      known_search_.answer(source, target, answer_);
    }
  } while (!path_survives_check());
}

// A promise of accuracy that more requests could still keep is not an answer yet.
void RouterState::withhold_if_unproven(std::uint32_t slack) {
  if (answer_.status == Status::found && answer_.stop != Stop::none &&
      answer_.length() - answer_.lower_bound > slack) {
    answer_.status = Status::undecided;
  }
}

// False if the path runs through a node that is gone. Where lists are known to name such nodes, the
// path's unfetched nodes are fetched to find out; a path that cannot be checked is not an answer.
bool RouterState::path_survives_check() {
  if (lists_.traits().lists_gone_nodes) {
    const bool unchecked =
        std::ranges::any_of(answer_.path, [&](Node node) { return !lists_.state({node}); });
    if (unchecked && !lists_.traits().directed && !is_paper_method())
      known_search_.prefer_fetched_nodes(answer_.path);
    for (const Node node : answer_.path) {
      const bool links_onward = lists_.traits().directed && node != answer_.path.back();
      const Query query{node};
      if (links_onward || lists_.state(query) || lists_.state({node, Direction::in})) continue;
      if (const Stop stop = fetch({&query, 1}); stop != Stop::none) {
        answer_.stop = stop;
        answer_.status = Status::undecided;
        return true;
      }
    }
  }
  return !lists_.any_gone() ||
         std::ranges::none_of(answer_.path, [&](Node node) { return lists_.gone(node); });
}

// A path vouches for its ends. Without one, "no such node" has to be ruled out.
void RouterState::check_ends(Node source, Node target) {
  if (answer_.status == Status::found) return;
  const bool conclusive = source == target || answer_.status == Status::no_path;
  for (const Node end : {source, target}) {
    const bool in_doubt = conclusive && !is_seen(end);
    if (in_doubt && !lists_.gone(source)) {
      const Query query{end};
      answer_.stop = fetch({&query, 1});
    }
    if (lists_.gone(end)) {
      answer_ = {.status = Status::not_found, .requests = answer_.requests};
      (end == source ? answer_.source_missing : answer_.target_missing) = true;
      return;
    }
    if (in_doubt && !is_seen(end)) {
      answer_.status = Status::undecided;
      if (answer_.stop == Stop::none) answer_.obstacle = ListState::failed;
      return;
    }
  }
  if (source == target) {
    answer_.status = Status::found;
    answer_.path.assign(1, source);
  }
}

// The first tests need only the shared lock, and settle nearly every case.
bool RouterState::is_seen(Node node) {
  constexpr std::array directions{Direction::out, Direction::in};
  const bool names_vouch = !lists_.traits().lists_gone_nodes;
  const auto was_fetched = [&](Direction direction) {
    const auto state = lists_.state({node, direction});
    return state && state != ListState::failed;
  };
  if (std::ranges::any_of(directions, was_fetched) ||
      (names_vouch && rings_ && rings_->touches(node)))
    return true;
  lock.upgrade();
  network.known.sync();
  return std::ranges::any_of(directions, [&](Direction direction) {
    return was_fetched(direction) || lists_.oracle().degree_hint({node, direction}) ||
           (names_vouch && !network.known.neighbors(node, direction).empty());
  });
}

Stop RouterState::fetch(std::span<const Query> queries) {
  lock.upgrade();
  Stop stop = Stop::none;
  charge([&] { stop = lists_.fetch(queries); });
  return stop;
}

// Under the exclusive lock, whatever the cache's counters gain belongs to this inquiry.
template <class Work>
void RouterState::charge(Work work) {
  const std::uint64_t requests = lists_.requests();
  const double waited = lists_.waiting_seconds();
  work();
  answer_.requests += lists_.requests() - requests;
  waited_seconds_ += lists_.waiting_seconds() - waited;
}

}  // namespace wormpath
