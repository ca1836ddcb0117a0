// Times single components with Google Benchmark, on a generated network that is held in memory.
#include <benchmark/benchmark.h>

#include "endpoint/endpoint.hpp"
#include "graph/chung_lu.hpp"
#include "oracle/graph/graph_oracle.hpp"
#include "text/hash.hpp"
#include "wormpath/router.hpp"

namespace wormpath {
namespace {

constexpr std::size_t node_count = 200'000;
constexpr std::size_t core_size = node_count * 6 / 100;

const std::shared_ptr<const Graph>& graph() {
  static const auto generated =
      std::make_shared<const Graph>(generate_chung_lu({.nodes = node_count}));
  return generated;
}

struct NetworkWithCore {
  NetworkWithCore() { network.grow_core({core_size, "0"}); }
  GraphOracle oracle{graph(), {}};
  Network network{oracle};
};

void core_gen(benchmark::State& state) {
  graph();
  while (state.KeepRunning()) benchmark::DoNotOptimize(NetworkWithCore().network.core_size());
}

void label_index(benchmark::State& state) {
  while (state.KeepRunning()) {
    state.PauseTiming();
    NetworkWithCore fixture;
    state.ResumeTiming();
    state.counters["MB"] = static_cast<double>(fixture.network.build_index().bytes) / 1e6;
  }
}

void inquiry(benchmark::State& state, Method method) {
  static NetworkWithCore fixture;
  constexpr std::uint64_t pairs = 4096;
  Router router(fixture.network, {method});
  const auto route = [&](std::uint64_t pair) {
    return router.route(mix(2 * pair) % node_count, mix(2 * pair + 1) % node_count).length();
  };
  for (std::uint64_t pair = 0; pair < pairs; ++pair) route(pair);
  for (std::uint64_t pair = 0; state.KeepRunning(); ++pair)
    benchmark::DoNotOptimize(route(pair % pairs));
  state.SetItemsProcessed(state.iterations());
}

void read_page(benchmark::State& state) {
  const Endpoint endpoint(load_endpoint_config("mock"), "");
  Response response{.status = 200, .body = R"({"next_cursor":"abc","neighbors":["0")"};
  for (int id = 1; id < 100; ++id) response.body += ",\"" + std::to_string(id * 7919) + "\"";
  response.body += "]}";
  const Question question{.node = {"a"}};
  while (state.KeepRunning()) benchmark::DoNotOptimize(endpoint.read({&question, 1}, response, ""));
}

BENCHMARK(core_gen)->Unit(benchmark::kMillisecond);
BENCHMARK(label_index)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(inquiry, e, Method::e)->Threads(1)->Threads(2)->UseRealTime();
BENCHMARK_CAPTURE(inquiry, h, Method::h);
BENCHMARK_CAPTURE(inquiry, m, Method::m);
BENCHMARK_CAPTURE(inquiry, automatic, Method::automatic);
BENCHMARK_CAPTURE(inquiry, exact, Method::exact);
BENCHMARK(read_page);

}  // namespace
}  // namespace wormpath
