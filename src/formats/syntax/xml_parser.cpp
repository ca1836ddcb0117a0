#include "formats/syntax/xml_parser.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <algorithm>
#include <new>
#include <utility>

#include "text/characters.hpp"

namespace wormpath {
namespace {

std::string_view without_prefix(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

}  // namespace

std::optional<std::string_view> XmlTag::find(std::string_view wanted) const {
  for (const char** attribute = attributes; *attribute != nullptr; attribute += 2) {
    const std::string_view found = attribute[0];
    if (wanted[0] == ':' ? found.ends_with(wanted) : found == wanted) return attribute[1];
  }
  return std::nullopt;
}

void XmlParser::Free::operator()(XML_ParserStruct* parser) const {
  XML_ParserFree(parser);
}

// TextReader has decoded the text, so the encoding in the XML declaration is overridden.
XmlParser::XmlParser(TextReader text) : text_(std::move(text)), parser_(XML_ParserCreate("UTF-8")) {
  if (!parser_) throw std::bad_alloc();
  XML_SetUserData(parser_.get(), this);
  install_content_handlers();
  install_dtd_handlers();
}

template <typename Action>
void XmlParser::guarded(void* self, const Action& action) noexcept {
  auto& parser = *static_cast<XmlParser*>(self);
  if (parser.error_) return;
  try {
    action(parser);
  } catch (...) {
    parser.error_ = std::current_exception();
    XML_StopParser(parser.parser_.get(), XML_FALSE);
  }
}

void XmlParser::install_content_handlers() {
  XML_SetStartElementHandler(parser_.get(), [](void* self, const char* name, const char** values) {
    guarded(self, [&](XmlParser& parser) {
      parser.check_nesting(++parser.depth_);
      if (parser.has_doctype_) parser.refuse_undeclared_entities_in_tag();
      parser.handler_->open({without_prefix(name), values});
    });
  });
  XML_SetEndElementHandler(parser_.get(), [](void* self, const char* name) {
    guarded(self, [&](XmlParser& parser) {
      --parser.depth_;
      parser.handler_->close(without_prefix(name));
    });
  });
  XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* piece, int size) {
    guarded(self, [&](XmlParser& parser) { parser.handler_->text({piece, piece + size}); });
  });
}

void XmlParser::install_dtd_handlers() {
  XML_SetStartDoctypeDeclHandler(parser_.get(),
                                 [](void* self, const char*, const char*, const char*, int) {
                                   static_cast<XmlParser*>(self)->has_doctype_ = true;
                                 });
  XML_SetEntityDeclHandler(
      parser_.get(), [](void* self, const char* name, int, const char* value, int size, const char*,
                        const char*, const char*, const char*) {
        guarded(self, [&](XmlParser& parser) {
          parser.declare_entity(name, value != nullptr
                                          ? std::optional(std::string_view(value, value + size))
                                          : std::nullopt);
        });
      });
  XML_SetSkippedEntityHandler(parser_.get(), [](void* self, const char* name, int) {
    guarded(self, [&](XmlParser& parser) { parser.fail_on_entity(name); });
  });
  // Defaults are copied into every tag, so they could multiply the work as entities can.
  XML_SetAttlistDeclHandler(parser_.get(), [](void* self, const char*, const char*, const char*,
                                              const char* default_value, int) {
    if (default_value == nullptr) return;
    guarded(self, [](XmlParser& parser) {
      parser.fail(
          "the DOCTYPE gives defaults for attributes, which are not read; write the "
          "attributes in the tags, and remove the DOCTYPE");
    });
  });
}

void XmlParser::declare_entity(std::string_view name, std::optional<std::string_view> value) {
  // Without nesting, entities can expand only as far as expat's own limit on amplification allows.
  if (!value || value->find_first_of("&<") != std::string_view::npos) {
    fail(
        fmt::format("the entity {} {}, so it is not expanded; write its text in its place, and "
                    "remove the DOCTYPE",
                    excerpt(name), value ? "holds markup or another entity" : "is external"));
  }
  entities_.emplace(name);
}

/// expat assumes that an unknown entity in an attribute is declared in the external DTD, and drops
/// it without a word. That would turn the id "Zo&euml;" into "Zo".
void XmlParser::refuse_undeclared_entities_in_tag() const {
  int offset = 0;
  int size = 0;
  const char* buffer = XML_GetInputContext(parser_.get(), &offset, &size);
  if (buffer == nullptr) return;
  std::string_view tag(buffer + offset, XML_GetCurrentByteCount(parser_.get()));
  for (std::size_t start = 0; (start = tag.find('&')) != std::string_view::npos;) {
    tag.remove_prefix(start + 1);
    const std::string_view name = tag.substr(0, tag.find(';'));
    if (!name.starts_with('#') && !entities_.contains(name)) fail_on_entity(name);
  }
}

std::size_t XmlParser::line() const {
  return skipped_lines_ + XML_GetCurrentLineNumber(parser_.get());
}

bool XmlParser::parse_block(XmlHandler& handler) {
  if (ended_) return false;
  handler_ = &handler;
  block_.clear();
  ended_ = !text_.append_to(block_);
  if (fed_bytes_ == 0) {
    // XML allows nothing before its declaration, but pasted text often begins with blank lines.
    const std::size_t blanks = std::min(block_.find_first_not_of(" \t\n"), block_.size());
    skipped_lines_ += std::count(block_.data(), block_.data() + blanks, '\n');
    block_.erase(0, blanks);
  }
  fed_bytes_ += static_cast<std::int64_t>(block_.size());
  if (XML_Parse(parser_.get(), block_.data(), static_cast<int>(block_.size()), ended_ ? 1 : 0) !=
      XML_STATUS_OK) {
    if (error_) std::rethrow_exception(error_);
    fail_on_syntax();
  }
  // expat holds an unfinished tag or comment in memory. It may give -1 as its position meanwhile.
  parsed_bytes_ = std::max<std::int64_t>(parsed_bytes_, XML_GetCurrentByteIndex(parser_.get()));
  check_token_size("a tag or comment", fed_bytes_ - parsed_bytes_);
  return !ended_;
}

void XmlParser::parse_all(XmlHandler& handler) {
  while (parse_block(handler)) continue;
}

void XmlParser::fail_on_entity(std::string_view name) const {
  fail(fmt::format("the entity {} is not declared in the file; write its text in its place",
                   excerpt(name)));
}

void XmlParser::fail_on_syntax() const {
  const XML_Error code = XML_GetErrorCode(parser_.get());
  if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN ||
      code == XML_ERROR_PARTIAL_CHAR || code == XML_ERROR_UNCLOSED_CDATA_SECTION) {
    fail_as_truncated(format_);
  }
  if (code == XML_ERROR_AMPLIFICATION_LIMIT_BREACH) {
    fail("entities expand the file beyond the limit; write their text in their place");
  }
  // A block may end inside a character, which has up to four bytes.
  if (code == XML_ERROR_INVALID_TOKEN && valid_utf8_prefix(block_) + 4 <= block_.size() &&
      (block_[0] & 0xc0) != 0x80) {
    fail(
        "the text is not valid UTF-8; save the file as UTF-8, or pass $(encoding) (such as "
        "CP1252)");
  }
  fail(fmt::format("the {} is damaged at column {}: {}; correct it, or save the file again",
                   format_, XML_GetCurrentColumnNumber(parser_.get()) + 1, XML_ErrorString(code)));
}

}  // namespace wormpath
