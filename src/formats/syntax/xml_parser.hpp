// Streams XML through expat, for the readers of GraphML, GEXF and xlsx.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "text/text_position.hpp"
#include "text/text_reader.hpp"

struct XML_ParserStruct;

namespace wormpath {

/// A start tag. Its text is valid only during the call that receives it.
struct XmlTag {
  std::string_view name;    ///< It has no namespace prefix.
  const char** attributes;  ///< Names and values alternate, up to a null pointer.

  /// Returns the value of an attribute. `wanted` may be ":NAME" for NAME with any prefix.
  std::optional<std::string_view> find(std::string_view wanted) const;
  /// Returns the value of an attribute, or "" if the tag lacks it.
  std::string_view operator[](std::string_view wanted) const { return find(wanted).value_or(""); }
};

/// Receives the content of a document in order. Its functions may throw.
class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  virtual void open(const XmlTag& tag) = 0;
  virtual void close(std::string_view /*name*/) {}
  /// Receives an element's text, which may come in several pieces.
  virtual void text(std::string_view /*piece*/) {}
};

/// Parses a document a block at a time. It opens no other file or address, and it refuses external
/// entities, entities that refer to others, and whatever exceeds the limits of TextPosition.
class XmlParser final : public TextPosition {
 public:
  explicit XmlParser(TextReader text);
  XmlParser(const XmlParser&) = delete;
  XmlParser& operator=(const XmlParser&) = delete;
  ~XmlParser() = default;

  const std::string& file_name() const override { return text_.name(); }
  std::size_t line() const override;

  /// Passes the next block's content to `handler`. Returns false once the document has ended.
  /// Throws Error unless the document is complete and well-formed.
  bool parse_block(XmlHandler& handler);
  void parse_all(XmlHandler& handler);
  /// Sets what messages call the document, such as "GraphML". `format` must outlive the parser.
  void name_format(std::string_view format) { format_ = format; }

 private:
  struct Free {
    void operator()(XML_ParserStruct* parser) const;
  };

  void install_content_handlers();
  void install_dtd_handlers();
  /// Runs the body of one of expat's callbacks, since no exception may pass through its C code.
  template <typename Action>
  static void guarded(void* self, const Action& action) noexcept;
  void declare_entity(std::string_view name, std::optional<std::string_view> value);
  void refuse_undeclared_entities_in_tag() const;
  [[noreturn]] void fail_on_entity(std::string_view name) const;
  [[noreturn]] void fail_on_syntax() const;

  TextReader text_;
  std::unique_ptr<XML_ParserStruct, Free> parser_;
  XmlHandler* handler_ = nullptr;
  std::exception_ptr error_;
  std::string_view format_ = "XML";
  std::string block_;
  std::set<std::string, std::less<>> entities_{"amp", "apos", "gt", "lt", "quot"};
  std::int64_t fed_bytes_ = 0;
  std::int64_t parsed_bytes_ = 0;
  std::size_t skipped_lines_ = 0;  ///< The number of blank lines before the document.
  std::size_t depth_ = 0;
  bool has_doctype_ = false;
  bool ended_ = false;
};

}  // namespace wormpath
