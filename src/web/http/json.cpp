#include "web/http/json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "wormpath/text.hpp"

namespace wormpath::web {
namespace {

[[noreturn]] void refuse_member(const std::string& name, const std::string& expected) {
  throw Refusal(Ground::bad_request, fmt::format("\"{}\" must be {}.", name, expected));
}

std::string checked_text(const std::string& name, const Json& value) {
  constexpr std::size_t max_text_bytes = 2000;
  if (!value.is_string()) refuse_member(name, "text");
  const auto& text = value.get_ref<const std::string&>();
  if (text.size() > max_text_bytes || text.find('\0') != text.npos)
    refuse_member(name, "text of at most " + counted(max_text_bytes, "byte") + ", with no NUL");
  return text;
}

}  // namespace

Reply json_reply(const Json& value) {
  return {.content_type = content_type_for(".json"),
          .body = value.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n"};
}

Fields::Fields(const Request& request) {
  try {
    object_ = Json::parse(request.read_body(max_json_bytes));
  } catch (const Json::parse_error& error) {
    throw Refusal(Ground::bad_request,
                  fmt::format("The body is not valid JSON in UTF-8; see byte {}.", error.byte));
  } catch (const Json::out_of_range&) {
    throw Refusal(Ground::bad_request, "The body has a number that is too large.");
  }
  if (!object_.is_object()) throw Refusal(Ground::bad_request, "The body must be a JSON object.");
}

const Json* Fields::find(const std::string& name) {
  asked_.insert(name);
  const auto member = object_.find(name);
  return member == object_.end() || member->is_null() ? nullptr : &*member;
}

std::string Fields::required_text(const std::string& name) {
  std::string value = text(name);
  if (value.empty()) refuse_member(name, "given, and must not be empty");
  return value;
}

std::string Fields::text(const std::string& name) {
  const Json* value = find(name);
  return value != nullptr ? checked_text(name, *value) : "";
}

std::vector<std::string> Fields::texts(const std::string& name, std::size_t most) {
  const Json* list = find(name);
  if (list == nullptr) return {};
  const std::string expected = "a list of at most " + counted(most, "text") + ", none empty";
  if (!list->is_array() || list->size() > most) refuse_member(name, expected);
  std::vector<std::string> values;
  for (const Json& value : *list) {
    if (!value.is_string() || values.emplace_back(checked_text(name, value)).empty())
      refuse_member(name, expected);
  }
  return values;
}

bool Fields::flag(const std::string& name) {
  const Json* value = find(name);
  if (value != nullptr && !value->is_boolean()) refuse_member(name, "true or false");
  return value != nullptr && value->get<bool>();
}

std::optional<std::uint64_t> Fields::whole_number(const std::string& name) {
  const Json* value = find(name);
  if (value == nullptr) return std::nullopt;
  if (!value->is_number_unsigned()) refuse_member(name, "a whole number from 0 up");
  return value->get<std::uint64_t>();
}

std::optional<double> Fields::number(const std::string& name) {
  const Json* value = find(name);
  if (value == nullptr) return std::nullopt;
  if (!value->is_number() || value->get<double>() < 0) refuse_member(name, "a number from 0 up");
  return value->get<double>();
}

void Fields::refuse_others() const {
  for (const auto& member : object_.items()) {
    if (asked_.contains(member.key())) continue;
    throw Refusal(Ground::bad_request, fmt::format("This request has no member {}; it takes {}.",
                                                   excerpt(member.key()), fmt::join(asked_, ", ")));
  }
}

}  // namespace wormpath::web
