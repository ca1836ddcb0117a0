#include "keywords.hpp"

#include <pybind11/stl.h>

#include <algorithm>
#include <initializer_list>
#include <memory>
#include <tuple>
#include <utility>

#include "conversions.hpp"
#include "interpreter_link.hpp"
#include "recorded_names.hpp"

namespace wormpath::python {
namespace {

/// Returns the value of an enum by its word. `words` must be in the order of the enum.
template <class Enum>
Enum choice(const char* option, const std::string& word,
            std::initializer_list<std::string_view> words) {
  const auto* found = std::ranges::find(words, word);
  if (found != words.end()) return static_cast<Enum>(found - words.begin());
  std::string all;
  for (const std::string_view each : words) all += (all.empty() ? "" : ", ") + std::string(each);
  throw Error(ErrorKind::usage, option,
              as_keyword(option) + " takes one of " + all + ", not " + word);
}

class Keywords {
 public:
  explicit Keywords(py::dict given) : given_(std::move(given)) {}

  /// Sets `value` from a keyword, unless that is missing or None.
  template <class Value>
  const Keywords& read(const char* key, Value& value) const {
    if (!given_.contains(key) || given_[key].is_none()) return *this;
    try {
      value = given_[key].cast<Value>();
    } catch (const py::cast_error&) {
      throw Error(ErrorKind::usage, key,
                  as_keyword(key) + " cannot be " + std::string(py::repr(given_[key])));
    }
    return *this;
  }

  std::optional<Edges> edges() const {
    std::string word;
    read("edges", word);
    if (word.empty()) return std::nullopt;
    return choice<Edges>("edges", word, {"mutual", "either", "directed"});
  }

  /// Reads what ApiOptions and FunctionOptions have in common.
  template <class Options>
  void read_fetching(Options& options) const {
    std::optional<std::uint64_t> age_ms;
    read("store", options.store).read("moved", options.moved).read("rate", options.rates);
    read("max_age", age_ms).read("budget", options.budget).read("offline", options.offline);
    read("clear_wait", options.clear_wait);
    if (age_ms) options.max_age = std::chrono::milliseconds(*age_ms);
  }

  /// Reads what GraphOptions and FileLayout have in common.
  template <class Options>
  void read_layout(Options& options) const {
    read("header", options.header).read("delimiter", options.delimiter);
    read("encoding", options.encoding).read("columns", options.columns);
    read("sheet", options.sheet).read("real_names", options.real_names);
    options.table = table("table");
  }

  /// Returns the columns under `key` as a table, or null if there are none.
  std::shared_ptr<const MemoryTable> table(const char* key) const {
    if (given_[key].is_none()) return nullptr;
    MemoryTable table;
    for (const py::handle column : given_[key]) {
      auto [heading, cells] = column.cast<std::pair<std::string, std::vector<std::string>>>();
      table.columns.push_back({std::move(heading), std::move(cells)});
    }
    return std::make_shared<const MemoryTable>(std::move(table));
  }

  /// Reads what every kind of source has, and returns it together with the given source.
  template <class SourceKind>
  SessionOptions session_for(SourceKind source) const {
    SessionOptions options{.source = std::move(source), .spell = as_keyword};
    read("random_seed", options.random_seed)
        .read("cache_memory", options.cache_memory)
        .read("index_memory", options.index_memory_limit);
    return options;
  }

 private:
  py::dict given_;
};

}  // namespace

SessionOptions api_options(const py::dict& given) {
  const Keywords keywords(given);
  ApiOptions options{.edges = keywords.edges(), .run_label = "python"};
  keywords.read_fetching(options);
  keywords.read("api", options.api)
      .read("base_url", options.base_url)
      .read("concurrency", options.concurrency)
      .read("max_pages", options.max_pages)
      .read("page_size", options.page_size)
      .read("token", options.token)
      .read("contact", options.contact)
      .read("free_redirects", options.free_redirects);
  return keywords.session_for(std::move(options));
}

SessionOptions graph_options(const py::dict& given) {
  const Keywords keywords(given);
  GraphOptions options{.edges = keywords.edges().value_or(Edges::either)};
  std::string path;
  keywords.read("path", path)
      .read("page_size", options.page_size)
      .read("max_pages", options.max_pages)
      .read("budget", options.budget)
      .read("offline", options.offline)
      .read("store", options.store);
  keywords.read_layout(options);
  keywords.read("nodes", options.nodes).read("node_columns", options.node_columns);
  options.node_table = keywords.table("node_table");
  return keywords.session_for(GraphSource{path, options});
}

SessionOptions function_options(const py::dict& given) {
  const Keywords keywords(given);
  FunctionOptions options;
  keywords.read_fetching(options);
  keywords.read("directed", options.directed)
      .read("has_in_lists", options.has_in_lists)
      .read("name", options.name);
  options.list_of = [function = py::handle(given["list_of"])](const std::string& id,
                                                              Direction direction) {
    FunctionReply result;
    InterpreterLink::call_back([&] {
      const py::tuple reply =
          call_python(function, py::make_tuple(id, direction == Direction::in ? "in" : "out"));
      result.ids = ids_of(reply[0]);
      result.state = choice<ListState>("state", reply[1].cast<std::string>(),
                                       {"complete", "partial", "hidden", "gone"});
      if (!reply[2].is_none()) result.retry_after_text = reply[2].cast<std::string>();
    });
    return result;
  };
  if (!given["canonical_id"].is_none()) {
    options.canonical_id = [function = py::handle(given["canonical_id"])](const std::string& id) {
      std::string canonical;
      InterpreterLink::call_back(
          [&] { canonical = id_of(call_python(function, py::make_tuple(id))); });
      return canonical;
    };
  }
  return keywords.session_for(std::move(options));
}

FileLayout file_layout(const py::dict& given) {
  FileLayout layout;
  Keywords(given).read_layout(layout);
  return layout;
}

PathCall path_call(const py::dict& given) {
  PathCall call{.avoid = avoidance_of(given["avoid"])};
  std::string method;
  Keywords(given)
      .read("method", method)
      .read("max_error", call.max_error)
      .read("all_paths", call.all_paths)
      .read("max_paths", call.max_paths)
      .read("budget", call.limits.budget)
      .read("command", call.limits.command)
      .read("audit", call.audit);
  call.method = choice<Method>("method", method, {"auto", "exact", "e", "h", "m"});
  return call;
}

StudyCall study_call(const py::dict& given) {
  StudyCall call{.pairing = py::bool_(given["each_with_each"]) ? GroupPairing::each_with_each
                                                               : GroupPairing::first_to_second,
                 .avoid = avoidance_of(given["avoid"])};
  for (const py::handle group : given["groups"]) {
    const auto [label, names, address] =
        group.cast<std::tuple<std::string, py::list, std::string>>();
    call.groups.push_back({label, ids_of(names), address, recorded_ids_of_names(names)});
  }
  Keywords(given)
      .read("budget", call.limits.budget)
      .read("command", call.limits.command)
      .read("precision", call.precision)
      .read("pairs", call.pairs)
      .read("min_follows", call.min_follows)
      .read("min_followers", call.min_followers)
      .read("random_seed", call.random_seed);
  return call;
}

ExperimentCall experiment_call(const py::dict& given) {
  const Keywords keywords(given);
  const py::list pairs = given["pairs_file"];
  ExperimentCall call{.pairs = inquiries_of(pairs), .recorded = recorded_ids_of_pairs(pairs)};
  ExperimentCall::ModelledApi like{.edges = keywords.edges()};
  keywords.read("methods", call.methods)
      .read("core_sizes", call.core_sizes)
      .read("budgets", call.budgets)
      .read("pairs", call.pair_counts)
      .read("repeats", call.repeats)
      .read("truth_sample", call.truth_sample)
      .read("seed", call.seed)
      .read("node_count", call.node_count)
      .read("like", like.api)
      .read("page_size", like.page_size);
  if (!like.api.empty()) call.like = like;
  return call;
}

}  // namespace wormpath::python
