#include "session/graph_variants.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <variant>

#include "graph/follow_graph.hpp"
#include "session/graph_loading.hpp"

namespace wormpath {
namespace {

bool has_one_way_link(const Graph& graph) {
  for (Node node = 0; graph.directed && node < graph.node_count(); ++node) {
    if (!std::ranges::equal(graph.out[node], graph.in[node])) return true;
  }
  return false;
}

}  // namespace

GraphVariants::GraphVariants(GraphSource source, std::uint64_t random_seed)
    : source_(std::move(source)),
      random_seed_(random_seed),
      first_file_time_(file_time()),
      own_(std::make_shared<const Graph>(load_graph(source_, source_.options.edges, random_seed))) {
  // The user has been told about the file once, and callbacks must not run on other threads.
  source_.options.on_notice = nullptr;
  source_.options.on_warning = nullptr;
  source_.options.on_progress = nullptr;
}

std::optional<std::filesystem::file_time_type> GraphVariants::file_time() const {
  const auto* path = std::get_if<std::string>(&source_.graph);
  std::error_code error;
  if (path == nullptr || source_.options.table || *path == "-" ||
      !std::filesystem::is_regular_file(*path, error))
    return std::nullopt;
  return std::filesystem::last_write_time(*path, error);
}

std::vector<Edges> GraphVariants::choices() {
  const std::lock_guard lock(mutex_);
  if (!choices_) choices_ = find_choices();
  return *choices_;
}

std::vector<Edges> GraphVariants::find_choices() const {
  std::vector all{Edges::mutual, Edges::either, Edges::directed};
  if (const auto* generated = std::get_if<GeneratedGraph>(&source_.graph))
    return generated->shape == GeneratedGraph::Shape::chung_lu ? std::vector<Edges>() : all;
  if (own_->directed) return has_one_way_link(*own_) ? all : std::vector<Edges>();
  const GraphOptions& options = source_.options;
  const bool can_read_again = (first_file_time_ || options.table) && options.nodes != "-";
  try {
    if (can_read_again)
      return has_one_way_link(*load(Edges::directed)) ? all : std::vector<Edges>();
  } catch (const Error&) {
    // Some files, such as a table of answers, do not say which way their links point.
  }
  return {options.edges};
}

std::shared_ptr<const Graph> GraphVariants::load(
    Edges edges, std::function<void(const Progress&)> on_progress) const {
  if (own_->directed) return std::make_shared<const Graph>(reread(*own_, edges));
  if (file_time() != first_file_time_) {
    throw Error(ErrorKind::input_file,
                "the graph's file has changed since it was read; open it again to change $(edges)");
  }
  GraphSource source = source_;
  source.options.on_progress = std::move(on_progress);
  return std::make_shared<const Graph>(load_graph(source, edges, random_seed_));
}

}  // namespace wormpath
