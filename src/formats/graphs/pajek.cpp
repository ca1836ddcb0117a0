// Reads Pajek's format, in which lines such as "*Vertices 9" and "*Arcs" begin sections. A project
// file (.paj) is read too if it holds one network.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <utility>

#include "formats/graphs/graph_file_builder.hpp"
#include "formats/graphs/graph_readers.hpp"
#include "formats/graphs/pajek_words.hpp"
#include "text/characters.hpp"
#include "text/strings.hpp"
#include "text/text_scanner.hpp"

namespace wormpath {
namespace {

class PajekReader {
 public:
  PajekReader(TextReader text, const ReadOptions& options)
      : scanner_(std::move(text)), builder_(scanner_, options) {}

  GraphFile read() && {
    for (std::string line; scanner_.skip_blanks() != TextScanner::end; line.clear()) {
      scanner_.append_while(line, "a line", [](char byte) { return byte != '\n'; });
      if (line[0] == '*') {
        begin_section(line);
      } else if (line[0] != '%' && line[0] != '#') {
        read_line(line);
      }
    }
    end_section();
    // Pajek has no mark for the end of a file, but writers begin a section of links even for none.
    if (!has_link_section_) {
      scanner_.fail(
          "the Pajek file ends without *Edges or *Arcs, so it may be truncated; download "
          "it again, or add the line *Edges if there are none");
    }
    add_unlisted_vertices();
    return std::move(builder_).finish({.id_origin = IdOrigin::writer});
  }

 private:
  enum class Section : std::uint8_t { title, vertices, pairs, lists, matrix, other_data };

  void begin_section(std::string_view line) {
    end_section();
    const std::string name = ascii_lowercase(take_word(line));
    constexpr std::array<std::string_view, 5> other_data{"*partition", "*vector", "*permutation",
                                                         "*cluster", "*hierarchy"};
    if (name == "*network") {
      section_ = Section::title;
    } else if (std::find(other_data.begin(), other_data.end(), name) != other_data.end()) {
      section_ = Section::other_data;
    } else if (name == "*vertices") {
      if (section_ != Section::other_data) begin_vertices(line);
    } else {
      begin_links(name, line);
    }
  }

  void begin_vertices(std::string_view sizes) {
    if (vertex_count_) {
      scanner_.fail("the file holds a second network; save each network in a file of its own");
    }
    vertex_count_ = parse_number<std::uint32_t>(take_word(sizes));
    first_mode_count_ = parse_number<std::uint32_t>(take_word(sizes)).value_or(0);
    if (!vertex_count_ || first_mode_count_ > *vertex_count_) {
      scanner_.fail("the number of vertices is missing or wrong; write it as in \"*Vertices 34\"");
    }
    section_ = Section::vertices;
  }

  void begin_links(std::string_view name, std::string_view rest) {
    if (name == "*arcs" || name == "*edges") {
      section_ = Section::pairs;
      items_left_ = parse_number<std::uint64_t>(take_word(rest)).value_or(0);
    } else if (name == "*arcslist" || name == "*edgeslist") {
      section_ = Section::lists;
    } else if (name == "*matrix") {
      section_ = Section::matrix;
      items_left_ = matrix_rows() * matrix_columns();
    } else {
      scanner_.fail(
          fmt::format("the Pajek section {} is not read; remove it, or save the network "
                      "with *Arcs or *Edges",
                      excerpt(name)));
    }
    if (!vertex_count_)
      scanner_.fail("the Pajek file has no *Vertices line above this one; add it");
    const bool is_two_mode_matrix = section_ == Section::matrix && first_mode_count_ > 0;
    direction_ = name.starts_with("*edges") || is_two_mode_matrix ? EdgeDirection::both_ways
                                                                  : EdgeDirection::one_way;
    has_link_section_ = true;
    all_pairs_have_weights_ = std::nullopt;
  }

  void end_section() const {
    if (items_left_ == 0) return;
    scanner_.fail(
        fmt::format("a Pajek section lacks {}, so the file is truncated or damaged; "
                    "download or save it again",
                    counted(items_left_, section_ == Section::matrix ? "value" : "link")));
  }

  void read_line(std::string_view line) {
    switch (section_) {
      case Section::vertices: read_vertex(line); break;
      case Section::pairs: read_pair(line); break;
      case Section::lists: read_list(line); break;
      case Section::matrix: read_matrix_values(line); break;
      case Section::title:
      case Section::other_data: break;
    }
  }

  void read_vertex(std::string_view line) {
    const std::uint64_t number = parse_vertex_number(take_word(line));
    const Node node = builder_.add_node(std::to_string(number));
    if (node < listed_count_ || ++listed_count_ > vertex_count_) {
      scanner_.fail(
          fmt::format("vertex {} is listed twice or exceeds the count after *Vertices; "
                      "correct it, or add a missing *Edges or *Arcs line",
                      number));
    }
    builder_.set_label(node, LabelKey::label, pajek_label(line));
  }

  void read_pair(std::string_view line) {
    const Node source = vertex(parse_vertex_number(take_word(line)));
    builder_.add_edge({source, vertex(parse_vertex_number(take_word(line)))}, direction_);
    const bool has_weight = !take_word(line).empty();
    if (!has_weight && all_pairs_have_weights_ == true && scanner_.peek() == TextScanner::end) {
      scanner_.fail(
          "the last line is shorter than the others and has no line end, so the file may "
          "be truncated; download it again, or end the line");
    }
    all_pairs_have_weights_ = has_weight && all_pairs_have_weights_.value_or(true);
    if (items_left_ > 0) --items_left_;
  }

  void read_list(std::string_view line) {
    const Node source = vertex(parse_vertex_number(take_word(line)));
    for (std::string_view word; !(word = take_word(line)).empty();) {
      if (word.starts_with('-')) word.remove_prefix(1);  // The sign is that of the link's weight.
      builder_.add_edge({source, vertex(parse_vertex_number(word))}, direction_);
    }
  }

  /// A two-mode matrix has a row for each vertex of the first mode, and a column for each other
  /// one.
  std::uint64_t matrix_rows() const {
    return first_mode_count_ > 0 ? first_mode_count_ : matrix_columns();
  }
  std::uint64_t matrix_columns() const { return vertex_count_.value_or(0) - first_mode_count_; }

  void read_matrix_values(std::string_view line) {
    for (std::string_view word; !(word = take_word(line)).empty();) {
      const std::optional<double> weight = parse_number<double>(word);
      if (!weight || items_left_ == 0) {
        scanner_.fail(fmt::format("{} is not one of the {} by {} numbers of the matrix; correct it",
                                  excerpt(word), matrix_rows(), matrix_columns()));
      }
      const std::uint64_t cell = matrix_rows() * matrix_columns() - items_left_--;
      if (*weight == 0) continue;
      builder_.add_edge({vertex(1 + cell / matrix_columns()),
                         vertex(1 + first_mode_count_ + cell % matrix_columns())},
                        direction_);
    }
  }

  std::uint64_t parse_vertex_number(std::string_view word) const {
    if (const auto number = parse_number<std::uint64_t>(word)) return *number;
    scanner_.fail(
        fmt::format("{} stands where Pajek has the number of a vertex; correct the line, "
                    "or download the file again",
                    word.empty() ? "nothing" : excerpt(word)));
  }

  /// Vertices are numbered from 1, but a file that lists them all may give them any numbers.
  Node vertex(std::uint64_t number) {
    const std::string id = std::to_string(number);
    if (const std::optional<Node> known = builder_.ids().find(id)) return *known;
    if (number == 0 || number > vertex_count_ || builder_.ids().size() == vertex_count_) {
      scanner_.fail(
          fmt::format("there is no vertex {} among the {} that *Vertices gives; correct "
                      "the number or the count",
                      number, vertex_count_.value_or(0)));
    }
    return builder_.add_node(id);
  }

  void add_unlisted_vertices() {
    // Such vertices take memory but no room in the file, so a tiny file could exhaust memory.
    constexpr std::uint64_t max_unlisted = 1'000'000;
    const std::uint64_t count = vertex_count_.value_or(0);
    if (count - builder_.ids().size() > max_unlisted) {
      scanner_.fail_whole_file(fmt::format(
          "*Vertices gives over {} vertices that the file never mentions; correct the count",
          with_commas(max_unlisted)));
    }
    for (std::uint64_t number = 1; builder_.ids().size() < count; ++number) vertex(number);
  }

  TextScanner scanner_;
  GraphFileBuilder builder_;
  Section section_ = Section::title;
  EdgeDirection direction_ = EdgeDirection::one_way;
  std::optional<std::uint64_t> vertex_count_;
  std::uint64_t first_mode_count_ = 0;  ///< It is 0 unless the network has two kinds of vertices.
  std::uint64_t listed_count_ = 0;
  /// How many more values or links the section must have, if its first line gives their number.
  std::uint64_t items_left_ = 0;
  std::optional<bool> all_pairs_have_weights_;  ///< It is empty before the section's first pair.
  bool has_link_section_ = false;
};

}  // namespace

GraphFile read_pajek(TextReader text, const ReadOptions& options) {
  return PajekReader(std::move(text), options).read();
}

}  // namespace wormpath
