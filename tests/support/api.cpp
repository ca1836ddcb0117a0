#include "support/api.hpp"

#include "base/stop.hpp"

namespace wormpath::test {

void ApiTest::serve(GraphPtr graph, mock::Options mock_options) {
  mock_options.clock = [this] { return clock.true_time(); };
  options.api = mock_options.dialect;
  if (mock_options.dialect == "steam" && mock_options.token.empty())
    mock_options.token = "steam-key";
  options.token = mock_options.token;
  server = std::make_unique<mock::Server>(std::move(graph), std::move(mock_options));
  options.base_url = server->url();
}

void ApiTest::serve_script(const std::string& toml,
                           std::function<mock::Reply(const mock::Request&)> script) {
  serve(graph_of("a-b"), {.keep_log = true, .intercept = std::move(script)});
  options.api = dir.write("custom.toml", toml);
}

HttpOracle& ApiTest::reopen() {
  oracle.reset();
  options.on_notice = [this](const std::string& text) { notices.push_back(text); };
  oracle = std::make_unique<HttpOracle>(options, clock);
  return *oracle;
}

Fetched ApiTest::fetch(const std::string& name, Direction direction) {
  if (!oracle) reopen();
  const Resolved resolved = oracle->resolve({{&name, 1}, direction}).front();
  if (!resolved.node) return {resolved.stop};
  const Query query{*resolved.node, direction};
  Fetched fetched;
  fetched.stop = oracle->fetch({.wanted = {&query, 1}}, [&](const List& list) {
    fetched.state = list.state;
    for (const Node node : list.neighbors) fetched.ids.push_back(oracle->id(node));
  });
  return fetched;
}

Answer ApiTest::route(const Inquiry& pair, const RouteOptions& routing) {
  Network network(reopen(), network_options);
  Answer answer = Router(network, routing).route(pair);
  path.clear();
  for (const Node node : answer.path) path.push_back(oracle->name(node));
  return answer;
}

std::vector<Answer> ApiTest::route_all(const std::vector<Inquiry>& pairs,
                                       const RouteOptions& routing, const CoreOptions& core) {
  Network network(reopen(), network_options);
  std::vector<Answer> answers;
  batch_stop = core.size > 0 ? network.grow_core(core).stop : Stop::none;
  if (batch_stop == Stop::none) {
    batch_stop = Router(network, routing)
                     .route_batch(pairs, [&](std::size_t,
                                             const Answer& answer) { answers.push_back(answer); })
                     .stop;
  }
  batch_stop = more_severe(batch_stop, oracle->finish());
  return answers;
}

std::string ApiTest::store_bytes() {
  oracle.reset();
  return read_file(options.store) + read_file(options.store + "-wal");
}

std::int64_t ApiTest::from_store(const std::string& sql) const {
  return Database(options.store, Database::Access::read_only).number(sql.c_str()).value_or(0);
}

void ApiTest::age_by_a_week() {
  clock.sleep(std::chrono::hours(168));
  options.max_age = std::chrono::hours(24);
}

std::uint64_t ApiTest::forget(const std::string& name) {
  options.offline = true;
  reopen();
  options.offline = false;
  return oracle->forget(name).lists_changed;
}

std::string custom_api(const std::string& rest) {
  return "[neighbors]\nurl = '/n/{id}'\nitems = '/items'\n" + rest;
}

}  // namespace wormpath::test
