#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "formats/syntax/character_references.hpp"
#include "text/text_position.hpp"

namespace wormpath {

/// Collects the text of an xlsx cell or shared string from XML events. It joins the runs of rich
/// text, and leaves out formulas and the phonetic hints of East Asian text.
class RichText {
 public:
  explicit RichText(const TextPosition& position) : position_(position) {}

  void open(std::string_view element) {
    in_phonetic_hint_ |= element == "rPh";
    in_text_ = (element == "t" || element == "v") && !in_phonetic_hint_;
  }
  void close(std::string_view element) {
    in_phonetic_hint_ &= element != "rPh";
    in_text_ = false;
  }
  void append(std::string_view piece) {
    if (in_text_) position_.check_token_size("a cell", text_.append(piece).size());
  }
  /// Returns the text so far, and starts anew.
  std::string take() { return decode_xlsx_escapes(std::exchange(text_, {})); }

 private:
  const TextPosition& position_;
  std::string text_;
  bool in_text_ = false;
  bool in_phonetic_hint_ = false;
};

}  // namespace wormpath
