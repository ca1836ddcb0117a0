#include "endpoint/batch_cursor.hpp"

#include <string_view>

#include "endpoint/json.hpp"
#include "http/url.hpp"

namespace wormpath {
namespace {

// Cursors are saved in the store, so this prefix must never change.
constexpr std::string_view batch_cursor_prefix = "\x1e";

// The ids are percent-encoded, since that is a form in which `forget` looks for a name in a cursor.
Json encoded(const std::vector<std::string>& ids) {
  Json array = Json::array();
  for (const std::string& id : ids) array.push_back(percent_encode(id));
  return array;
}

std::vector<std::string> decoded(const Json* array) {
  std::vector<std::string> ids;
  if (array == nullptr) return ids;
  for (const Json& id : *array) ids.push_back(percent_decode(scalar_text(&id).value_or("")));
  return ids;
}

}  // namespace

bool is_batch_cursor(const std::string& cursor) {
  return cursor.starts_with(batch_cursor_prefix);
}

std::string as_batch_cursor(const std::string& server_cursor) {
  return std::string(batch_cursor_prefix) + server_cursor;
}

std::string server_cursor_in(const std::string& batch_cursor) {
  return batch_cursor.substr(batch_cursor_prefix.size());
}

std::string SharedCursor::text() const {
  return as_batch_cursor(
      to_json_text(Json::array({token, encoded(nodes), encoded(in_progress), typed})));
}

SharedCursor SharedCursor::read(const std::string& cursor) {
  if (!is_batch_cursor(cursor)) return {};
  const Json fields = parse_json(server_cursor_in(cursor)).value.value_or(Json());
  return {scalar_text(json_at(fields, "/0")).value_or(""), decoded(json_at(fields, "/1")),
          decoded(json_at(fields, "/2")), scalar_text(json_at(fields, "/3")) == "true"};
}

}  // namespace wormpath
