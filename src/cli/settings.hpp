#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "wormpath/input.hpp"
#include "wormpath/report.hpp"
#include "wormpath/session.hpp"

namespace wormpath::cli {

class Invocation;

/// The parsed command line, with a member for each flag. The parser has checked every number and
/// choice, but has not looked at any file.
struct Settings {
  std::string command;  ///< The command's name, which labels the run in the store.
  void (*run_command)(Invocation&) = nullptr;
  std::vector<std::string> words;  ///< The command line as it was typed, for the provenance.

  std::string api;
  std::string graph;
  std::string base_url;
  std::string store;
  bool moved = false;
  std::vector<std::string> rates;
  std::optional<std::uint32_t> concurrency;
  std::optional<Edges> edges;
  bool free_redirects = false;
  std::optional<std::uint32_t> max_pages;
  std::string max_age;
  std::optional<std::uint32_t> page_size;
  std::optional<std::uint64_t> node_count;
  std::optional<std::uint64_t> budget;
  bool offline = false;
  bool clear_wait = false;

  Method method = Method::automatic;
  std::optional<std::uint32_t> max_error;
  std::string core_size;
  std::string seed;
  std::optional<std::uint64_t> random_seed;
  std::optional<std::uint64_t> audit;
  std::optional<std::uint32_t> index_memory_mb;
  std::optional<std::uint32_t> cache_memory_mb;
  bool index = false;
  bool drop = false;
  Format format = Format::text;
  FileLayout layout;
  std::vector<std::string> graph_columns;
  std::string graph_sheet;
  std::string nodes;
  std::vector<std::string> node_columns;
  bool keep_columns = false;
  std::vector<std::string> avoid_columns;

  bool all = false;
  std::optional<std::uint64_t> max_paths;
  std::vector<std::string> avoid;
  std::string avoid_file;
  std::string from;
  std::string to;
  bool among = false;
  std::string matrix;
  std::optional<std::uint32_t> hops;

  std::vector<std::string> groups;  ///< The GROUP arguments of a study.
  std::string group_by;
  std::optional<double> precision;
  std::optional<std::uint64_t> study_pairs;
  std::optional<std::uint64_t> min_follows;
  std::optional<std::uint64_t> min_followers;
  std::optional<std::size_t> top;
  std::string pairs_out;
  std::string figures;

  std::string summary;
  bool quiet = false;
  bool verbose = false;

  std::string node;  ///< The SOURCE of `path`, or the ID of `around`, `probe` and `forget`.
  std::string target;
  std::string pairs_file;
  std::string report;
  GraphPart what = GraphPart::known;
  std::string out;
  std::optional<int> port;
  bool verify = false;
  bool count = false;

  std::optional<std::uint64_t> generate;
  std::optional<std::uint32_t> mean_degree;
  std::optional<GeneratedGraph::Shape> shape;
  std::string like;
  std::vector<std::string> methods;
  std::vector<std::string> core_sizes;
  std::vector<std::string> budgets;
  std::vector<std::string> pair_counts;
  std::optional<std::uint32_t> repeats;
  std::optional<std::uint32_t> truth_sample;
};

}  // namespace wormpath::cli
