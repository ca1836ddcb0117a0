// A drawing of a few hundred nodes, as SVG that needs no script, and loads no font or other file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "report/graphviz.hpp"

namespace wormpath {

/// What to draw: a box for each node, and a line for each edge.
struct Picture {
  struct Box {
    std::optional<Node> node{};  ///< It is empty if the box stands for nobody.
    std::string label;           ///< Any text; it is escaped and, if long, shortened.
    std::string url;             ///< The box links to this, if it is an http or https address.
    std::uint32_t layer = 0;
    bool highlighted = false;  ///< Whether the user asked about this node.
    bool incomplete = false;   ///< Whether the node's list is not known in full.
    bool unnamed = false;      ///< Whether the label is a placeholder for a withheld name.
  };
  struct Line {
    std::size_t from = 0;
    std::size_t to = 0;
    bool unproven = false;  ///< Whether the edge is only on paths that are not proven shortest.
    double weight = 0;      ///< A number up to one, which makes the line thicker.
  };

  /// A picture with more boxes than this would be unreadable.
  static constexpr std::size_t max_boxes = 600;

  std::string title;
  std::vector<Box> boxes;
  std::vector<Line> lines;
  bool directed = false;
  bool layered = false;  ///< Whether every line leads from one layer to the next.
};

struct Drawing {
  std::string svg;  ///< The picture, at a size at which its text can be read.
  /// For a large picture, a small SVG of dots that link to its boxes. It is empty for a small one.
  std::string overview;
  GraphvizOutcome graphviz = GraphvizOutcome::done;
};

/// Once `interrupted` returns true, Graphviz is stopped and the picture gets a plain layout.
Drawing draw(const Picture& picture, FigureUse use, const std::function<bool()>& interrupted = {});

}  // namespace wormpath
