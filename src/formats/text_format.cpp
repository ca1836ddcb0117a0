#include "formats/text_format.hpp"

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include "formats/graphs/pajek_words.hpp"
#include "formats/syntax/json_reader.hpp"
#include "text/characters.hpp"
#include "text/text_position.hpp"

namespace wormpath {
namespace {

std::string_view after_blanks(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\n"), text.size()));
}

/// Skips blanks, and comments that begin with one of `markers`.
std::string_view after_comments(std::string_view text, std::string_view markers) {
  for (text = after_blanks(text); text.substr(0, 1).find_first_of(markers) == 0;) {
    text = after_blanks(text.substr(std::min(text.find('\n'), text.size())));
  }
  return text;
}

/// Removes the text before the first of `stops` and returns it in lower case.
std::string take_until(std::string_view& text, std::string_view stops) {
  const std::string_view taken = text.substr(0, text.find_first_of(stops));
  text.remove_prefix(taken.size());
  return ascii_lowercase(taken);
}

/// An id may begin with "<" too, as in RDF, so only a declaration, a comment or a known root
/// counts.
bool begins_as_xml(std::string_view head) {
  head = after_blanks(head);
  const std::string tag = take_until(head, " \t\n>/");
  if (!tag.starts_with('<')) return false;
  const std::string_view name = std::string_view(tag).substr(tag.find_last_of("<:") + 1);
  if (name == "!doctype") return ascii_lowercase(after_blanks(head).substr(0, 4)) != "html";
  return name == "?xml" || name.starts_with("!--") || name == "graphml" || name == "gexf";
}

/// GML has "graph [" after a few keys such as Creator and Version, each with its value.
bool begins_as_gml(std::string_view head) {
  constexpr int most_keys_before_graph = 8;
  for (int keys = 0; keys <= most_keys_before_graph; ++keys) {
    head = after_comments(head, "#");
    const std::string key = take_until(head, " \t\n[\"");
    if (key.empty() || key[0] < 'a' || key[0] > 'z') return false;
    head = after_comments(head, "#");
    if (key == "graph" && head.starts_with('[')) {
      // In an edge list, "graph [theory]" is a link.
      head.remove_prefix(1);
      const std::string word = take_until(head, " \t\n[]");
      return word.empty() || word == "node" || word == "directed" || word == "id" ||
             word == "label";
    }
    const bool is_string = head.starts_with('"');
    head.remove_prefix(is_string ? 1 : 0);
    take_until(head, is_string ? "\"" : " \t\n");
    head.remove_prefix(head.empty() ? 0 : 1);
  }
  return false;
}

/// Pajek has "*Vertices" and a number, possibly after the name of the network.
bool begins_as_pajek(std::string_view head) {
  head = after_comments(head, "%#");
  if (ascii_lowercase(head.substr(0, 8)) == "*network") {
    take_until(head, "\n");
    head = after_comments(head, "%#");
  }
  std::string_view line = head.substr(0, head.find('\n'));
  return ascii_lowercase(take_word(line)) == "*vertices" && is_integer(take_word(line));
}

/// An id may begin with a bracket too, as in "[[Paris]]" or "[1]", so the text after it decides.
bool begins_as_json(std::string_view head) {
  if (!head.starts_with('[') && !head.starts_with('{')) return false;
  head.remove_prefix(std::min(head.find_first_not_of("[ \t\n"), head.size()));
  if (head.starts_with('{')) {
    head = after_blanks(head.substr(1));
    return head.empty() || head[0] == '"' || head[0] == '}';
  }
  if (head.empty() || head[0] == '"' || after_blanks(head.substr(1)).empty()) return true;
  const std::string first_item = take_until(head, ",]");
  return head.starts_with(',') && is_quantity(first_item);
}

/// What the first value of a JSON file looks like.
struct JsonOutline {
  bool has_node_list = false;
  bool has_link_list = false;
  bool has_scalar_member = false;
  bool is_one_line = false;      ///< Whether the value is complete on its first line.
  bool shares_its_line = false;  ///< Whether more text follows the value on its last line.
  bool is_followed = false;      ///< Whether another value comes after it.

  /// `rest` is the text after a string at the top level of the value.
  void note_string(std::string_view text, std::string_view rest) {
    rest = after_blanks(rest);
    if (!rest.starts_with(':')) return;
    rest = after_blanks(rest.substr(1));
    const bool is_list = rest.starts_with('[') || rest.starts_with('{');
    const std::string key = ascii_lowercase(text);
    has_scalar_member |= !is_list;
    has_node_list |= is_list && (key == "nodes" || key == "elements" || key == "graph");
    has_link_list |= is_list && (key == "links" || key == "edges");
  }
};

JsonOutline outline_json(std::string_view head) {
  JsonOutline outline;
  std::size_t depth = 0;
  for (std::size_t at = 0; at < head.size(); ++at) {
    if (head[at] == '"') {
      const std::size_t start = ++at;
      while (at < head.size() && head[at] != '"') at += head[at] == '\\' ? 2 : 1;
      if (depth == 1 && at < head.size()) {
        outline.note_string(head.substr(start, at - start), head.substr(at + 1));
      }
    } else if (head[at] == '[' || head[at] == '{') {
      ++depth;
    } else if ((head[at] == ']' || head[at] == '}') && --depth == 0) {
      outline.is_one_line = head.find('\n') > at;
      std::string_view rest = head.substr(at + 1);
      outline.is_followed = !after_comments(rest, JsonReader::comment_markers).empty();
      outline.shares_its_line = !after_blanks(take_until(rest, "\n")).empty();
      break;
    }
  }
  return outline;
}

TextFormat json_format(std::string_view head) {
  const JsonOutline first = outline_json(head);
  if (head.starts_with('[')) {
    // In an edge list, an id may be written as "[0, 1]".
    if (first.shares_its_line) return TextFormat::delimited;
    return first.is_followed ? TextFormat::json_lines : TextFormat::json_array;
  }
  if (first.has_node_list && first.has_link_list) return TextFormat::node_link;
  const bool is_one_row =
      first.is_one_line && first.has_scalar_member && !first.has_node_list && !first.has_link_list;
  return first.is_followed || is_one_row ? TextFormat::json_lines : TextFormat::node_link;
}

}  // namespace

TextFormat detect_text_format(TextReader& text) {
  const std::string_view head = text.peek(1);
  if (begins_as_xml(head)) return TextFormat::xml;
  if (begins_as_pajek(head)) return TextFormat::pajek;
  if (begins_as_gml(head)) return TextFormat::gml;
  if (!begins_as_json(after_comments(head, JsonReader::comment_markers)))
    return TextFormat::delimited;
  return json_format(after_comments(text.peek(max_token_bytes + 1), JsonReader::comment_markers));
}

}  // namespace wormpath
