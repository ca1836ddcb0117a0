// A fixture for the tests of graph formats, JSON tables and workbooks.
#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "formats/edge_list.hpp"
#include "formats/name_list.hpp"
#include "support/files.hpp"

namespace wormpath::test {

/// Reads a file's bytes in each role. Each function returns one line of text, which is "refused: "
/// and the message if the reader throws Error.
class ReadingFixture : public testing::Test {
 protected:
  /// Lists the graph's arcs as "a>b" and its nodes without arcs as "c", sorted. A node that has a
  /// name is written as "id=name".
  std::string arcs(std::string_view bytes, Edges edges = Edges::directed) {
    return joined(bytes, [&](const std::string& path) {
      const Graph graph = read_graph(path, edges, options_);
      const auto shown = [&](Node node) {
        const std::string name(graph.names.shown(node));
        return std::string(graph.ids.text(node)) + (name.empty() ? "" : "=" + name);
      };
      Words words;
      for (Node node = 0; node < graph.node_count(); ++node) {
        for (const Node target : graph.out[node])
          words.push_back(shown(node) + ">" + shown(target));
        if (graph.out[node].empty() && graph.neighbors(node, Direction::in).empty()) {
          words.push_back(shown(node));
        }
      }
      std::sort(words.begin(), words.end());
      return words;
    });
  }

  std::string pairs(std::string_view bytes) {
    return joined(bytes, [&](const std::string& path) {
      Words words;
      for (const auto& pair : read_pairs(path, options_)) {
        words.push_back(pair.source + ">" + pair.target);
      }
      return words;
    });
  }

  std::string names(std::string_view bytes) {
    return joined(bytes, [&](const std::string& path) { return read_names(path, options_); });
  }

  static testing::Matcher<std::string> is_refused(const std::string& reason) {
    return testing::AllOf(testing::StartsWith("refused: "), testing::HasSubstr(reason));
  }

  /// Checks that no prefix of a file that is at least `shortest` bytes long is read as a graph.
  void expect_prefixes_refused(const std::string& bytes, std::size_t shortest) {
    for (std::size_t size = shortest; size < bytes.size(); ++size) {
      EXPECT_THAT(arcs(bytes.substr(0, size)), is_refused("")) << bytes.substr(0, size);
    }
  }

  TempDir dir_;
  std::string messages_;  ///< The notices and warnings so far.
  ReadOptions options_{.notice = [this](const std::string& text) { messages_ += text + "\n"; }};

 private:
  using Words = std::vector<std::string>;

  std::string joined(std::string_view bytes, const std::function<Words(const std::string&)>& read) {
    std::string line;
    const std::string error = error_from([&] {
      for (const std::string& word : read(dir_.write("file", bytes))) {
        line += (line.empty() ? "" : " ") + word;
      }
    });
    return error.empty() ? line : "refused: " + error;
  }
};

}  // namespace wormpath::test
