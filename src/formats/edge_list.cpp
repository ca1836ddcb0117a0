#include "formats/edge_list.hpp"

#include <fmt/format.h>

#include <utility>

#include "formats/batch_tables.hpp"
#include "formats/link_numberer.hpp"
#include "formats/link_reader.hpp"
#include "formats/name_columns.hpp"
#include "formats/open_input.hpp"
#include "formats/open_table.hpp"
#include "formats/own_graph.hpp"
#include "formats/tables/nodexl.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

/// Throws Error if the first row could be the counts of nodes and edges instead of a link. That can
/// be checked only after the whole file has been read.
void refuse_count_line(const LinkReader& reader, const IdTable& ids) {
  constexpr std::uint64_t fewest_links = 8;  // Below this, the counts agree by chance too often.
  if (reader.header().rows_above_data > 0 || reader.link_count() < fewest_links || ids.size() < 2) {
    return;
  }
  const SampleRow& counts = reader.table().sample()[0];
  const std::optional<std::uint64_t> nodes = parse_number<std::uint64_t>(counts[0]);
  if (!nodes || parse_number<std::uint64_t>(counts[1]) != reader.link_count() - 1) return;
  for (Node node = 2; node < ids.size(); ++node) {
    const std::optional<std::uint64_t> number = parse_number<std::uint64_t>(ids.text(node));
    if (!number || *number > *nodes) return;
  }
  reader.table().fail(counts.number,
                      "this could be a link, or the counts of nodes and edges as METIS and others "
                      "give them; pass $(header) if counts and then pairs follow, or $(no_header)");
}

Graph graph_of_file(const std::string& name, GraphFile file, Edges edges,
                    const ReadOptions& options) {
  const auto refuse = [&](std::string_view problem) {
    throw Error(ErrorKind::input_file, fmt::format("{}: {}", name, problem));
  };
  if (!options.columns.empty())
    refuse("a graph file has no columns to choose; leave out $(columns)");
  if (file.ids.size() == 0) refuse("the graph has no nodes; save it again");
  return build_graph(std::move(file), edges);
}

}  // namespace

Graph read_graph(const std::string& path, Edges edges, const ReadOptions& options) {
  OpenedInput input = open_input(path, options, RowsHold::pairs);
  if (input.graph) return graph_of_file(input.name, std::move(*input.graph), edges, options);
  Table table = Table(std::move(input.rows));
  if (std::optional<OwnTable> own = OwnTable::recognize(table, options))
    return read_own_graph(*own, edges, options);
  LinkReader reader(std::move(table), options, LinkUse::graph);
  IdTable ids;
  std::vector<Link> links;
  LinkNumberer numberer(ids, links);
  const NameColumns name_columns(reader);
  NodeNames names;
  while (const std::optional<NamedLink> link = reader.next()) {
    // Under `either`, the reverse link would be a duplicate.
    if (link->both_ways && edges != Edges::either) {
      numberer.add_both_ways(link->source, link->target);
    } else {
      numberer.add(link->source, link->target);
    }
    if (!name_columns.empty()) {
      numberer.flush();
      name_columns.add_row(ids, names);
    }
    report_links_read(reader.link_count(), options);
  }
  numberer.flush();
  reader.finish([&](std::string_view id) { return ids.find(id).has_value(); });

  const DelimitedRows* text = reader.text();
  if (text != nullptr && text->matrix()) {
    for (std::uint64_t index = 1; index <= text->matrix()->nodes; ++index) {
      ids.intern(std::to_string(index));
    }
  } else if (text != nullptr && !options.header) {
    refuse_count_line(reader, ids);
  }
  if (input.nodexl) names.override_with(add_nodexl_vertices(*input.nodexl, ids));
  if (ids.size() == 0) {
    throw Error(ErrorKind::input_file,
                fmt::format("{}: there are no links; write one pair of ids on each line",
                            reader.table().facts().name));
  }
  Graph graph = build_graph(std::move(ids), std::move(links), edges);
  graph.names = std::move(names);
  return graph;
}

std::vector<NamePair> read_pairs(const std::string& path, const ReadOptions& options) {
  std::vector<NamePair> pairs;
  for (Inquiry& pair : read_pair_table(path, options, OtherColumns::skip).pairs)
    pairs.push_back({std::move(pair.source), std::move(pair.target)});
  return pairs;
}

}  // namespace wormpath
