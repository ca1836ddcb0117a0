#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "text/text_position.hpp"
#include "text/text_reader.hpp"

namespace wormpath {

/// Reads a text file by characters and counts its lines, for the parsers of JSON, GML and Pajek.
class TextScanner final : public TextPosition {
 public:
  /// What `peek` returns at the end of the file. TextReader refuses text that holds this byte.
  static constexpr char end = '\0';

  explicit TextScanner(TextReader text) : text_(std::move(text)) {}

  const std::string& file_name() const override { return text_.name(); }
  std::size_t line() const override { return line_; }

  char peek() { return at_ < block_.size() || refill() ? block_[at_] : end; }

  /// Consumes the next character and returns it.
  char take() {
    const char next = peek();
    if (next != end) ++at_;
    if (next == '\n') ++line_;
    return next;
  }

  /// Consumes the next character if it is `expected`, and returns whether it was.
  bool take_if(char expected) { return peek() == expected && take() == expected; }

  /// Consumes characters for as long as `accepts` does, and appends them to `token`. Throws Error
  /// if the token grows too long; `what` names it in the message.
  template <typename Test>
  void append_while(std::string& token, std::string_view what, const Test& accepts) {
    while (peek() != end) {
      const std::size_t start = at_;
      for (; at_ < block_.size() && accepts(block_[at_]); ++at_) line_ += block_[at_] == '\n';
      token.append(block_, start, at_ - start);
      check_token_size(what, token.size());
      if (at_ < block_.size()) return;
    }
  }

  /// Consumes spaces, tabs and line ends, and returns the character after them.
  char skip_blanks() {
    while (is_blank(peek())) take();
    return peek();
  }

  /// Consumes the rest of the line, up to its line end.
  void skip_line() {
    while (peek() != '\n' && peek() != end) take();
  }

  static constexpr bool is_blank(char byte) { return byte == ' ' || byte == '\n' || byte == '\t'; }

 private:
  bool refill() {
    block_.clear();
    at_ = 0;
    while (block_.empty() && text_.append_to(block_)) continue;
    return !block_.empty();
  }

  TextReader text_;
  std::string block_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
};

}  // namespace wormpath
