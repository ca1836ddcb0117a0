// What the parsers of structured text (XML, JSON, GML and Pajek) have in common.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace wormpath {

/// The limit on a piece of text that a parser must hold whole, such as a tag or a JSON record.
inline constexpr std::size_t max_token_bytes = 1 << 20;
/// The limit on how deeply elements, lists or objects may be nested.
inline constexpr std::size_t max_nesting = 100;

/// The place that a parser has reached in a file, for error messages.
class TextPosition {
 public:
  virtual const std::string& file_name() const = 0;
  virtual std::size_t line() const = 0;

  /// Throws an Error that gives the file's name, the line and `message`.
  [[noreturn]] void fail(std::string_view message) const;
  /// Throws an Error that gives the file's name and `message`, for a fault of no single line.
  [[noreturn]] void fail_whole_file(std::string_view message) const;
  /// Throws an Error that says that the file, which is in `format`, is incomplete.
  [[noreturn]] void fail_as_truncated(std::string_view format) const;
  /// Throws Error if `bytes` exceeds `max_token_bytes`. `what` is a phrase such as "a tag".
  void check_token_size(std::string_view what, std::size_t bytes) const;
  /// Throws Error if `depth` exceeds `max_nesting`.
  void check_nesting(std::size_t depth) const;

 protected:
  ~TextPosition() = default;
};

}  // namespace wormpath
