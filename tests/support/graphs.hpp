// Small graphs, and a verifier that shares nothing with the routers.
#pragma once

#include <gtest/gtest.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "graph/graph.hpp"
#include "wormpath/router.hpp"

namespace wormpath::test {

using GraphPtr = std::shared_ptr<const Graph>;
using Links = std::vector<std::pair<std::string, std::string>>;

/// From text such as "a-b b-c"; "a-a" is a node on its own.
GraphPtr graph_of(const std::string& links, Edges edges = Edges::either);
GraphPtr graph_of(const Links& links, Edges edges = Edges::either);
/// Ids "0" to "nodes - 1", with low ones favoured as targets. Often has several components.
Links random_links(std::size_t nodes, std::size_t links, std::uint64_t seed);
/// A node "hub" with a link to and from each of "1" to "leaves".
Links star_links(std::size_t leaves);
Links grid_links(std::size_t width, std::size_t height);
GraphPtr social_graph(std::size_t nodes, std::uint64_t seed = 1);

/// Plain breadth-first search; -1 where there is no path.
std::vector<int> distances_from(const Graph& graph, Node source);
std::optional<std::size_t> distance(const Graph& graph, const Inquiry& pair);
/// The same for many connected pairs of an undirected graph, 64 at a time.
std::vector<std::size_t> distances_of(const Graph& graph, const std::vector<Inquiry>& pairs);
/// With `connected`, only distinct nodes of the largest hub's component.
std::vector<Inquiry> random_pairs(const Graph& graph, std::size_t count, std::uint64_t seed,
                                  bool connected = false);

std::vector<std::string> ids_of(const Answer& answer, NodeOracle& oracle);

/// Whether all that an answer claims is true: its status, each edge of its path, and its bound.
testing::AssertionResult is_true(const Graph& graph, const Inquiry& pair, const Answer& answer,
                                 const std::vector<std::string>& path);

}  // namespace wormpath::test
