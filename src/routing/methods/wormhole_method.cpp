// This is the WormHole paper's Algorithm 2: both ends approach the core, and a solver joins them
// inside it. Exact search takes over if that gives no valid answer because lists are hidden or the
// network has changed, or if more accuracy was asked for.
#include "routing/methods/wormhole_method.hpp"

#include <algorithm>

#include "routing/core/core_bfs.hpp"
#include "routing/labels/label_solver.hpp"
#include "routing/search/path_checks.hpp"

namespace wormpath {
namespace {

void require_members(const CoreCache& cores) {
  if (!cores.members().empty()) return;
  throw Error(ErrorKind::usage,
              "methods e, h and m route through a core, and there is none; grow one with "
              "$(core_size), or use $(method) auto");
}

}  // namespace

WormholeMethod::WormholeMethod(NetworkState& network, RouteOptions options)
    : network_(network),
      knowledge_(network.knowledge),
      options_(std::move(options)),
      prover_(network.gateway) {
  require_undirected(knowledge_.traits(), "method e, h or m");
  require_members(network.cores);
}

bool WormholeMethod::should_use_lazy_core() const {
  return options_.method != Method::m && !options_.core_solver &&
         network_.cores.may_load_lazily() && !knowledge_.cache_policy().should_load_all() &&
         !network_.cores.core();
}

Stop WormholeMethod::prepare() {
  CoreCache& cores = network_.cores;
  if (cores.is_current(rings_) && (!lazy_core_ || should_use_lazy_core())) return Stop::none;
  require_members(cores);
  const auto entries = options_.method == Method::e ? WormholeSearch::Entries::all
                                                    : WormholeSearch::Entries::highest_degree;
  if (should_use_lazy_core()) {
    cores.prepare_inner_ring();
    rings_ = cores.rings();
    lazy_core_ = std::make_unique<LazyCore>(knowledge_, *rings_);
    approach_.emplace(knowledge_, *rings_, lazy_core_.get());
    search_.emplace(knowledge_, *rings_, *lazy_core_, *approach_, *lazy_core_, entries);
    return Stop::none;
  }
  const bool indexed = options_.method == Method::m && !options_.core_solver;
  const Stop stop = indexed ? cores.prepare_index().stop : cores.prepare_rings();
  if (stop != Stop::none) return stop;
  cores.lay_out_core();
  search_.reset();
  solver_.reset();
  lazy_core_.reset();
  rings_.reset();
  core_ = cores.core();
  index_ = cores.index();
  if (options_.core_solver) {
    solver_ = options_.core_solver(*core_);
  } else if (indexed) {
    solver_ = std::make_unique<LabelSolver>(*index_);
  } else {
    solver_ = std::make_unique<CoreBfs>(core_->graph());
  }
  rings_ = cores.rings();
  approach_.emplace(knowledge_, *rings_);
  search_.emplace(knowledge_, *rings_, *core_, *approach_, *solver_, entries);
  return Stop::none;
}

Answer& WormholeMethod::route(Node source, Node target) {
  Answer& result = prover_.run_inquiry(source, target, [&](Node from, Node to, Answer& answer) {
    if (knowledge_.loaded().is_lazy()) {
      for (const Node end : {from, to}) knowledge_.loader().load_own_facts(end);
    }
    answer.stop = approach_->run(from, to, network_.gateway);
    search_->finish(answer);
    if (knowledge_.dated()) load_and_verify(answer);
    if (is_final(answer, from, to) && network_.cores.is_current(rings_))
      return Prover::EndsExist::confirmed;
    if (answer.stop == Stop::none || answer.status != Status::undecided)
      prover_.tighten(from, to, options_.max_error.value_or(any_path), answer);
    return Prover::EndsExist::unchecked;
  });
  if (options_.max_error) withhold_if_unproven(result, *options_.max_error);
  return result;
}

// The path is verified here because an answer from exact search would depend on what else is
// cached.
void WormholeMethod::load_and_verify(Answer& answer) {
  const auto is_loaded = [&](Node node) { return knowledge_.loaded().has_own_facts(node); };
  if (!std::ranges::all_of(answer.path, is_loaded))
    knowledge_.loader().read_together([&] {
      for (const Node node : answer.path) knowledge_.loader().load_own_facts(node);
    });
  while (answer.stop == Stop::none) {
    const auto query = list_to_verify(knowledge_, answer.path);
    if (!query) break;
    answer.stop = network_.gateway.fetch(*query);
  }
}

Answer* WormholeMethod::ready_answer(Node source, Node target) {
  if (lazy_core_ || !network_.cores.is_current(rings_) || source == target ||
      std::max(source, target) >= knowledge_.nodes().count() ||
      !approach_->missing_lists(source, target).empty()) {
    return nullptr;
  }
  reset(ready_);
  search_->finish(ready_);
  return is_final(ready_, source, target) ? &ready_ : nullptr;
}

// If facts have dates, one that this search has not read may overrule those that it has. So a path
// is checked against the stored facts of its own nodes, and "no path" is left to exact search.
bool WormholeMethod::is_final(const Answer& answer, Node source, Node target) const {
  if (answer.status == Status::no_path) {
    const auto exists = [&](Node end) {
      return was_fetched(knowledge_, end) ||
             (rings_->touches(end) && !knowledge_.nodes().gone(end) &&
              !knowledge_.traits().lists_gone_nodes);
    };
    return !knowledge_.dated() && exists(source) && exists(target);
  }
  const std::span<const Node> path = answer.path;
  if (!is_within(answer, options_.max_error.value_or(any_path))) return false;
  if ((!knowledge_.nodes().all_passable() || knowledge_.traits().lists_gone_nodes) &&
      (!is_passable(knowledge_, path) || list_to_verify(knowledge_, path)))
    return false;
  const auto is_unconfirmed = [&](Node from, Node to) {
    if (!knowledge_.loaded().has_own_facts(from) || !knowledge_.loaded().has_own_facts(to))
      return true;
    if (lazy_core_ || knowledge_.evidence().link_tests().has_pair(from, to))
      return !knowledge_.evidence().joined({from}, to);
    // Edges inside the core were checked when it was laid out. An edge for which only one node's
    // list is known has nothing to contradict it.
    return !(rings_->is_inner(from) && rings_->is_inner(to)) && knowledge_.lists().state({from}) &&
           knowledge_.lists().state({to}) && !knowledge_.evidence().joined({from}, to);
  };
  return !knowledge_.dated() || std::ranges::adjacent_find(path, is_unconfirmed) == path.end();
}

}  // namespace wormpath
