#include "experiment/trial.hpp"

#include "base/stop.hpp"
#include "base/stopwatch.hpp"
#include "experiment/balanced_search.hpp"
#include "experiment/meter.hpp"
#include "oracle/graph/graph_oracle.hpp"
#include "routing/labels/label_builder.hpp"
#include "routing/labels/label_solver.hpp"
#include "routing/methods/inquiry_runner.hpp"

namespace wormpath {
namespace {

Method method_of(Contender contender) {
  switch (contender) {
    case Contender::e: return Method::e;
    case Contender::h: return Method::h;
    case Contender::m: return Method::m;
    case Contender::automatic: return Method::automatic;
    default: return Method::exact;
  }
}

class TrialRunner {
 public:
  TrialRunner(NodeOracle& oracle, const Workload& workload, const NetworkOptions& options,
              Trial& trial)
      : network_(oracle, options),
        workload_(workload),
        pairs_(workload.pairs.data(), trial.pairs),
        trial_(trial) {}

  Stop run_router() {
    const Stopwatch setup;
    if (trial_.core_size) {
      const CoreReport core = network_.core_grower.grow({*trial_.core_size, workload_.seed});
      if (core.stop != Stop::none) return core.stop;
      trial_.core_size = core.inner;
    }
    InquiryRunner runner(network_, {.method = method_of(trial_.entry.contender)});
    if (const Stop stop = runner.prepare(); stop != Stop::none) return stop;
    trial_.setup_bytes = network_.cores.bytes();
    trial_.setup_seconds = setup.seconds();
    add_point();

    const BatchReport report = runner.route_batch(
        pairs_,
        [&](std::size_t index, const Answer& answer) {
          // A planned batch has spent everything before its first answer.
          if (index == 0 && trial_.budget) {
            trial_.setup_seconds = setup.seconds() - network_.gateway.waiting_seconds();
            trial_.curve.clear();
            add_point();
          }
          judge(answer.status == Status::found ? std::optional(answer.length()) : std::nullopt,
                answer.status != Status::undecided);
        },
        {.budget = trial_.budget});
    trial_.route_seconds = runner.route_seconds();
    return report.stop;
  }

  Stop run_balanced() {
    BalancedSearch search(network_.gateway);
    add_point();
    return for_each_pair(
        [&](Node source, Node target, Stop& stop) { return search.length(source, target, stop); });
  }

  /// An index of the whole graph needs the whole graph, so its set-up is a full crawl.
  Stop run_labels(const Graph& graph, std::size_t memory_limit) {
    network_.knowledge.updater().admit(static_cast<Node>(graph.node_count() - 1));
    for (Node node = 0; node < graph.node_count(); ++node) network_.gateway.fetch(Query{node});
    const Stopwatch setup;
    const auto kind =
        trial_.entry.contender == Contender::pll ? LabelIndex::Kind::pll : LabelIndex::Kind::mll;
    const auto index = build_label_index(graph.out, {kind, memory_limit, [&](std::size_t) {
                                                       return !network_.monitor.interrupted();
                                                     }});
    if (!index) return Stop::interrupted;
    trial_.setup_seconds = setup.seconds();
    trial_.setup_bytes = index->bytes();
    add_point();

    LabelSolver solver(*index);
    std::vector<Node> path;
    return for_each_pair([&](Node source, Node target, Stop&) -> std::optional<std::size_t> {
      path.clear();
      const bool found = std::max(source, target) < graph.node_count() &&
                         solver.connect({&source, 1}, {&target, 1}, path);
      return found ? std::optional(path.size() - 1) : std::nullopt;
    });
  }

 private:
  template <class Search>
  Stop for_each_pair(Search search) {
    Gateway& gateway = network_.gateway;
    for (const Inquiry& pair : pairs_) {
      const Resolved source = gateway.resolve({&pair.source, 1}).front();
      const Resolved target = gateway.resolve({&pair.target, 1}, Direction::in).front();
      Stop stop = network_.monitor.interrupted() ? Stop::interrupted
                                                 : more_severe(source.stop, target.stop);
      const double waited = gateway.waiting_seconds();
      const Stopwatch watch;
      const auto length = stop == Stop::none && source.node && target.node
                              ? search(*source.node, *target.node, stop)
                              : std::nullopt;
      trial_.route_seconds += watch.seconds() - (gateway.waiting_seconds() - waited);
      if (stop != Stop::none) return stop;
      judge(length, true);
    }
    return Stop::none;
  }

  void judge(std::optional<std::size_t> length, bool answered) {
    const auto truth = workload_.distances[trial_.curve.size() - 1];
    trial_.answered += static_cast<std::size_t>(answered);
    if (!length && truth) ++trial_.missed;
    if (length && truth) {
      const std::size_t error = *length - std::min(*length, *truth);
      if (trial_.errors.size() <= error) trial_.errors.resize(error + 1);
      ++trial_.errors[error];
      trial_.relative_error_sum +=
          static_cast<double>(error) / static_cast<double>(std::max<std::size_t>(1, *truth));
    }
    add_point();
  }

  void add_point() {
    const Knowledge& knowledge = network_.knowledge;
    const auto mark = [](std::vector<bool>& marks, Node node, std::uint64_t& count) {
      count += static_cast<std::uint64_t>(!marks[node]);
      marks[node] = true;
    };
    fetched_.resize(knowledge.nodes().count());
    seen_.resize(knowledge.nodes().count());
    for (; counted_lists_ < knowledge.lists().arrivals().size(); ++counted_lists_) {
      const Query query = knowledge.lists().arrivals()[counted_lists_].query;
      mark(fetched_, query.node, totals_.nodes_fetched);
      mark(seen_, query.node, totals_.nodes_seen);
      for (const Direction direction : {query.direction, opposite(query.direction)}) {
        if (direction != query.direction && !knowledge.paired()) continue;
        for (const Node entry : knowledge.evidence().lists().entries({query.node, direction}))
          mark(seen_, entry, totals_.nodes_seen);
      }
    }
    totals_.requests = network_.gateway.budget().spent();
    trial_.curve.push_back(totals_);
  }

  NetworkState network_;
  const Workload& workload_;
  std::span<const Inquiry> pairs_;
  Trial& trial_;
  CurvePoint totals_;
  std::vector<bool> fetched_;
  std::vector<bool> seen_;
  std::size_t counted_lists_ = 0;
};

}  // namespace

Stop run_trial(const Subject& subject, const Workload& workload, const NetworkOptions& options,
               Trial& trial) {
  std::optional<GraphOracle> model;
  std::optional<Meter> meter;
  std::optional<ModelledService> service;
  NodeOracle& oracle =
      subject.links   ? static_cast<NodeOracle&>(service.emplace(subject.links, subject.service))
      : subject.graph ? static_cast<NodeOracle&>(model.emplace(subject.graph, subject.model))
                      : meter.emplace(subject);
  TrialRunner runner(oracle, workload,
                     {.random_seed = workload.random_seed,
                      .index_memory_limit = options.index_memory_limit,
                      .interrupted = options.interrupted},
                     trial);
  Stop stop = Stop::none;
  try {
    switch (trial.entry.contender) {
      case Contender::balanced: stop = runner.run_balanced(); break;
      case Contender::pll:
      case Contender::mll:
        stop = runner.run_labels(*subject.graph, options.index_memory_limit);
        break;
      default: stop = runner.run_router();
    }
  } catch (const Error& refusal) {
    if (refusal.kind() != ErrorKind::index_limit) throw;
    trial.problem = refusal.what();
  }
  // Running out of its own budget is part of a planned trial.
  if (stop == Stop::budget && trial.budget) stop = Stop::none;
  if (meter) {
    stop = more_severe(stop, meter->api_stop());
    trial.facts = meter->dates();
  }
  if (stop != Stop::none)
    trial.problem = stop == Stop::budget ? "the overall budget ran out" : "the run was stopped";
  return stop;
}

}  // namespace wormpath
