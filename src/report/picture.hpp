// A drawing of a few hundred nodes, as SVG that needs no script, font or network.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace wormpath {

struct Picture {
  struct Box {
    std::string label;  ///< Any text; it is escaped and, if long, shortened.
    std::string url;    ///< Used only if it is http or https.
    std::uint32_t layer = 0;
    bool chosen = false;   ///< One that the user named.
    bool open = false;     ///< Its list is not known in full.
    bool unnamed = false;  ///< The label only stands in for a name.
  };
  struct Line {
    std::size_t from = 0;
    std::size_t to = 0;
    bool unproven = false;
  };

  /// More boxes than this cannot be read.
  static constexpr std::size_t most_boxes = 600;

  std::string title;
  std::vector<Box> boxes;
  std::vector<Line> lines;
  bool directed = false;
  bool layered = false;  ///< Every line leads from one layer to the next.
};

struct Drawing {
  std::string svg;       ///< At a size at which its text can be read.
  std::string overview;  ///< For a large one: dots that lead to its boxes. Otherwise empty.
  bool by_graphviz = true;
};

Drawing draw(const Picture& picture);

}  // namespace wormpath
