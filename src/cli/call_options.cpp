#include "cli/call_options.hpp"

#include <fmt/format.h>

#include <utility>

#include "cli/input_flags.hpp"
#include "wormpath/batch_input.hpp"

namespace wormpath::cli {
namespace {

ApiOptions api_source(const Settings& settings) {
  ApiOptions options{.api = settings.api,
                     .base_url = settings.base_url,
                     .store = settings.store,
                     .moved = settings.moved,
                     .rates = settings.rates,
                     .concurrency = settings.concurrency,
                     .edges = settings.edges,
                     .max_pages = settings.max_pages,
                     .page_size = settings.page_size,
                     .budget = settings.budget.value_or(unlimited),
                     .offline = settings.offline,
                     .run_label = settings.command,
                     .clear_wait = settings.clear_wait,
                     .free_redirects = settings.free_redirects};
  if (!settings.max_age.empty()) options.max_age = read_period(settings.max_age);
  return options;
}

GeneratedGraph generated_graph(const Settings& settings, std::uint64_t nodes) {
  using Shape = GeneratedGraph::Shape;
  GeneratedGraph graph{
      nodes, settings.shape.value_or(settings.like.empty() ? Shape::chung_lu : Shape::young)};
  if (settings.mean_degree && graph.shape != Shape::chung_lu)
    throw Error(ErrorKind::usage, "--mean-degree goes with --shape chung-lu");
  if (settings.mean_degree) graph.mean_degree = *settings.mean_degree;
  return graph;
}

GraphSource graph_source(const Settings& settings) {
  GraphSource source{.graph = settings.graph,
                     .options = {.edges = settings.edges.value_or(Edges::either),
                                 .page_size = settings.page_size.value_or(GraphOptions{}.page_size),
                                 .max_pages = settings.max_pages,
                                 .budget = settings.budget.value_or(unlimited),
                                 .offline = settings.offline,
                                 .store = settings.store},
                     .rates = settings.rates};
  if (settings.generate) source.graph = generated_graph(settings, *settings.generate);
  const FileLayout layout = layout_of(InputFile::graph, settings);
  source.options.header = layout.header;
  source.options.delimiter = layout.delimiter;
  source.options.encoding = layout.encoding;
  source.options.columns = layout.columns;
  source.options.sheet = layout.sheet;
  source.options.real_names = layout.real_names;
  source.options.nodes = settings.nodes;
  source.options.node_columns = settings.node_columns;
  return source;
}

FileLayout with_messages(FileLayout layout, Console& console) {
  layout.on_notice = [&console](const std::string& text) { console.say(text); };
  layout.on_warning = [&console](const std::string& text) { console.complain(text); };
  return layout;
}

}  // namespace

void check_source_flags(const Settings& s) {
  const int sources = static_cast<int>(!s.api.empty()) + static_cast<int>(!s.graph.empty()) +
                      static_cast<int>(s.generate.has_value());
  const bool needs_no_source = s.command == "status" && !s.store.empty();
  if (sources > 1 || (sources == 0 && !needs_no_source)) {
    throw Error(
        ErrorKind::usage,
        fmt::format(
            "name {} source: --api PRESET (such as bluesky), --api FILE.toml or --graph FILE",
            sources == 0 ? "a" : "only one"));
  }
  if (s.api.empty() &&
      (!s.base_url.empty() || !s.max_age.empty() || s.moved || s.clear_wait || s.free_redirects)) {
    throw Error(ErrorKind::usage,
                "--base-url, --max-age, --moved, --clear-wait and --free-redirects go with --api" +
                    std::string(sources == 0 ? "" : ", not with a graph"));
  }
  check_input_flags(s);
  if (s.shape && !s.generate) throw Error(ErrorKind::usage, "--shape goes with --generate N");
}

SessionOptions session_options(const Settings& settings) {
  SessionOptions options{.random_seed = settings.random_seed, .lifetime = SourceLifetime::one_run};
  options.command = settings.words;
  if (settings.api.empty()) {
    options.source = graph_source(settings);
  } else {
    options.source = api_source(settings);
  }
  if (settings.index_memory_mb)
    options.index_memory_limit = std::size_t{*settings.index_memory_mb} << 20;
  if (settings.cache_memory_mb) options.cache_memory = std::size_t{*settings.cache_memory_mb} << 20;
  return options;
}

FileLayout file_layout(const Settings& settings, Console& console) {
  return with_messages(layout_of(InputFile::questions, settings), console);
}

Avoidance avoidance(const Settings& settings, Console& console) {
  if (settings.avoid_file.empty()) return {settings.avoid};
  try {
    const FileLayout layout = with_messages(layout_of(InputFile::avoided, settings), console);
    BatchInput input = read_name_input(settings.avoid_file, layout);
    return {settings.avoid, std::move(input.names), std::move(input.recorded)};
  } catch (const Error& error) {
    throw Error(error.kind(), worded_for(InputFile::avoided, settings, error));
  }
}

CoreRequest core_request(const Settings& settings) {
  return {settings.core_size, settings.seed, settings.node_count};
}

PathCall path_call(const Settings& settings, Console& console) {
  if (settings.max_paths && !settings.all)
    throw Error(ErrorKind::usage, "--max-paths goes with --all");
  return {.method = settings.method,
          .max_error = settings.max_error,
          .all_paths = settings.all,
          .max_paths = settings.max_paths.value_or(PathCall{}.max_paths),
          .avoid = avoidance(settings, console),
          .core = core_request(settings),
          .audit = settings.audit.value_or(0)};
}

}  // namespace wormpath::cli
