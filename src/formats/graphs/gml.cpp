// Reads GML, in which a file is a list of keys, each followed by a number, a string or a list in
// square brackets.
#include <fmt/format.h>

#include <string>
#include <utility>
#include <vector>

#include "formats/graphs/graph_file_builder.hpp"
#include "formats/graphs/graph_readers.hpp"
#include "formats/syntax/character_references.hpp"
#include "text/characters.hpp"
#include "text/strings.hpp"
#include "text/text_scanner.hpp"

namespace wormpath {
namespace {

/// Steps through the keys and values of a GML file.
class GmlCursor {
 public:
  explicit GmlCursor(TextReader text) : scanner_(std::move(text)) {}

  const TextPosition& position() const { return scanner_; }
  /// Returns the current key in lower case.
  std::string_view key() const { return key_; }
  /// Whether the current key is written in lower case, as all the keys of the standard are.
  bool key_is_lowercase() const { return key_ == written_key_; }
  /// Returns the current key's value, or "" if that is a list.
  const std::string& value() const { return value_; }

  /// Moves to the next key of the current list, past the value of the current one. After the last
  /// key, it steps out of the list and returns false.
  bool next() {
    while (opened_ > entered_) read_pair();
    const bool found = read_pair();
    if (!found) entered_ = opened_;
    return found;
  }

  /// Steps into the current key's value. Throws Error if that is not a list.
  void enter() {
    if (opened_ == entered_) {
      scanner_.fail(fmt::format("{} has no list in square brackets; correct the GML", key_));
    }
    ++entered_;
  }

 private:
  /// Reads a key and its value, or only the opening bracket of a list. Returns false at the end of
  /// a list or of the file.
  bool read_pair() {
    const char first = skip_blanks_and_comments();
    if (first == TextScanner::end && opened_ == 0) return false;
    if (first == ']' && opened_ > 0) {
      scanner_.take();
      --opened_;
      return false;
    }
    read_word(written_key_);
    key_ = ascii_lowercase(written_key_);
    if ((key_[0] < 'a' || key_[0] > 'z') && key_[0] != '_' && (key_[0] & 0x80) == 0) {
      fail_at(key_);
    }
    value_.clear();
    const char start = skip_blanks_and_comments();
    if (start == '[') {
      scanner_.take();
      scanner_.check_nesting(++opened_);
    } else if (start == '"') {
      read_string();
    } else {
      read_word(value_);
    }
    return true;
  }

  char skip_blanks_and_comments() {
    while (scanner_.skip_blanks() == '#') scanner_.skip_line();
    return scanner_.peek();
  }

  void read_word(std::string& word) {
    word.clear();
    scanner_.append_while(word, "a word", [](char byte) {
      return !TextScanner::is_blank(byte) && byte != '[' && byte != ']' && byte != '"';
    });
    if (word.empty()) fail_at(std::string(1, scanner_.peek()));
  }

  /// GML has no escape for a quote but the reference "&quot;", so a backslash stands for itself.
  void read_string() {
    scanner_.take();
    scanner_.append_while(value_, "a string", [](char byte) { return byte != '"'; });
    scanner_.take();
    const char after = scanner_.peek();
    if (after == TextScanner::end && opened_ > 0) scanner_.fail_as_truncated("GML");
    if (after != TextScanner::end && after != ']' && !TextScanner::is_blank(after)) {
      scanner_.fail(fmt::format("text follows the string {}; write a quote inside it as &quot;",
                                excerpt(value_)));
    }
    if (value_.find('&') != std::string::npos) {
      value_ = decode_references(value_, References::numeric_and_named);
    }
  }

  [[noreturn]] void fail_at(std::string_view unexpected) {
    if (scanner_.peek() == TextScanner::end) scanner_.fail_as_truncated("GML");
    scanner_.fail(
        fmt::format("{} is out of place in GML, where each key has one value; correct "
                    "it, or save the file again",
                    excerpt(unexpected)));
  }

  TextScanner scanner_;
  std::string written_key_;
  std::string key_;
  std::string value_;
  std::size_t opened_ = 0;   ///< The number of brackets that are open.
  std::size_t entered_ = 0;  ///< How many of the open lists have been stepped into.
};

/// Reads the one `graph` of a GML file.
class GmlReader {
 public:
  GmlReader(TextReader text, const ReadOptions& options)
      : cursor_(std::move(text)), builder_(cursor_.position(), options) {}

  GraphFile read() && {
    bool has_graph = false;
    while (cursor_.next()) {
      if (cursor_.key() == "creator" && cursor_.value().starts_with("igraph")) {
        rules_.id_origin = IdOrigin::igraph;
      } else if (cursor_.key() == "graph") {
        if (std::exchange(has_graph, true)) {
          fail("the file holds a second graph; save each graph in a file of its own");
        }
        read_graph_list();
      } else if (cursor_.key() == "node" || cursor_.key() == "edge") {
        fail("a node or edge stands outside the graph; correct the GML's brackets");
      }
    }
    if (some_id_is_text_) rules_.id_origin = IdOrigin::unknown;
    return std::move(builder_).finish(rules_);
  }

 private:
  void read_graph_list() {
    for (cursor_.enter(); cursor_.next();) {
      if (cursor_.key() == "edge") {
        read_edge();
      } else if (cursor_.key() == "node") {
        read_node();
      } else if (cursor_.key() == "directed") {
        rules_.default_direction = direction();
      }
    }
  }

  void read_node() {
    std::string id;
    std::vector<std::pair<LabelKey, std::string>> labels;
    for (cursor_.enter(); cursor_.next();) {
      if (cursor_.key() == "id" && id.empty()) id = cursor_.value();
      const std::optional<LabelKey> key = label_key_for(cursor_.key());
      if (key) labels.emplace_back(*key, cursor_.value());
    }
    // Gephi writes the ids that its user chose.
    some_id_is_text_ |= !parse_number<std::int64_t>(id);
    const Node node = builder_.add_node(id);
    for (const auto& [key, text] : labels) builder_.set_label(node, key, text);
  }

  void read_edge() {
    std::string source;
    std::string target;
    std::optional<EdgeDirection> own_direction;
    for (cursor_.enter(); cursor_.next();) {
      if (!cursor_.key_is_lowercase()) continue;  // "Source" is an attribute of the user's.
      if (cursor_.key() == "source" || cursor_.key() == "target") {
        std::string& end = cursor_.key() == "source" ? source : target;
        if (!end.empty()) fail(fmt::format("an edge has a second {}; remove one", cursor_.key()));
        end = cursor_.value();
      } else if (cursor_.key() == "directed") {
        own_direction = direction();
      }
    }
    builder_.add_edge(source, target, own_direction);
  }

  EdgeDirection direction() const {
    const std::string word = ascii_lowercase(cursor_.value());
    if (word == "1" || word == "true") return EdgeDirection::one_way;
    if (word == "0" || word == "false") return EdgeDirection::both_ways;
    fail(fmt::format("directed is {}; write 0 or 1", excerpt(cursor_.value())));
  }

  [[noreturn]] void fail(std::string_view message) const { cursor_.position().fail(message); }

  GmlCursor cursor_;
  GraphFileBuilder builder_;
  GraphFileBuilder::Rules rules_{EdgeDirection::both_ways, IdOrigin::writer,
                                 UndeclaredNodes::refused};
  bool some_id_is_text_ = false;
};

}  // namespace

GraphFile read_gml(TextReader text, const ReadOptions& options) {
  return GmlReader(std::move(text), options).read();
}

}  // namespace wormpath
