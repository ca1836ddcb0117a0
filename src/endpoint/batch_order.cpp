#include "endpoint/batch_order.hpp"

#include <algorithm>
#include <map>
#include <string_view>

#include "base/require.hpp"
#include "endpoint/json.hpp"
#include "http/url.hpp"

namespace wormpath {
namespace {

// Stored, so it never changes.
constexpr std::string_view batch_mark = "\x1e";

using Values = std::map<std::string, std::string, std::less<>>;

/// In one pass, so that a value cannot smuggle in a field.
std::string fill_fields(std::string_view text, const Values& values) {
  std::string filled;
  while (!text.empty()) {
    const auto value =
        text.front() == '{' ? values.find(text.substr(0, text.find('}') + 1)) : values.end();
    filled += value != values.end() ? std::string_view(value->second) : text.substr(0, 1);
    text.remove_prefix(value != values.end() ? value->first.size() : 1);
  }
  return filled;
}

std::string literal(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

void put_nodes(Json& value, const std::string& nodes) {
  if (value.is_structured()) {
    for (Json& member : value) put_nodes(member, nodes);
  } else if (value == "{nodes}") {
    value = parse_json("[" + nodes + "]").value.value_or(Json(nodes));
  } else if (value.is_string()) {
    value = fill_fields(value.get<std::string>(), {{"{nodes}", nodes}});
  }
}

// Encoded as in a URL, which is how `forget` looks for a name in a cursor.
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
  return cursor.starts_with(batch_mark);
}

std::string as_batch_cursor(const std::string& own_cursor) {
  return std::string(batch_mark) + own_cursor;
}

std::string SharedCursor::text() const {
  return as_batch_cursor(literal(Json::array({token, encoded(nodes), encoded(begun), typed})));
}

SharedCursor SharedCursor::read(const std::string& cursor) {
  if (!is_batch_cursor(cursor)) return {};
  const Json fields = parse_json(cursor.substr(batch_mark.size())).value.value_or(Json());
  return {scalar_text(json_at(fields, "/0")).value_or(""), decoded(json_at(fields, "/1")),
          decoded(json_at(fields, "/2")), scalar_text(json_at(fields, "/3")) == "true"};
}

BatchOrder order_of(const ListBatchConfig& batch, std::span<const Question> questions) {
  BatchOrder order{.typed = questions.front().typed};
  if (batch.shared_paging && !questions.front().cursor.empty()) {
    SharedCursor cursor = SharedCursor::read(questions.front().cursor);
    for (const std::string& key : cursor.nodes) order.nodes.push_back({{key, key}, key});
    order.token = std::move(cursor.token);
    order.begun = std::move(cursor.begun);
    order.typed = cursor.typed;
  }
  const bool fixed = !order.nodes.empty();
  for (const Question& question : questions) {
    const std::string& key = batch.goes_by_name() ? question.node.name : question.node.id;
    const auto place = static_cast<std::size_t>(
        std::ranges::find(order.nodes, key, &BatchOrder::Entry::key) - order.nodes.begin());
    order.places.push_back(place);
    // It may have been asked for under another name, by way of a redirect.
    if (place == order.nodes.size() && fixed) continue;
    if (place == order.nodes.size()) order.nodes.push_back({question.node, key});
    WORMPATH_REQUIRE(question.cursor.empty() || is_batch_cursor(question.cursor));
    order.nodes[place].cursors[static_cast<std::size_t>(question.direction)] =
        question.cursor.substr(question.cursor.empty() ? 0 : batch_mark.size());
  }
  return order;
}

std::string with_nodes(const EndpointConfig& config, const BatchOrder& order,
                       const std::string& body) {
  const ListBatchConfig& batch = config.batch;
  std::string nodes;
  for (std::size_t place = 0; place < order.nodes.size(); ++place) {
    const BatchOrder::Entry& entry = order.nodes[place];
    const auto cursor_of = [&](std::size_t list) {
      const std::string cursor = entry.cursors[list].value_or("");
      return cursor.empty() ? "null" : literal(cursor);
    };
    Values values{{"{index}", std::to_string(place)},
                  {"{id}", literal(entry.node.id)},
                  {"{name}", literal(entry.node.name)},
                  {"{page_size}", std::to_string(config.paging.size)}};
    for (const std::size_t list : {0U, 1U}) {
      values["{cursor}"] = cursor_of(list);
      values["{" + config.table_of(static_cast<Direction>(list)) + "}"] +=
          fill_fields(entry.cursors[list] ? batch.lists[list].ask : batch.lists[list].skip, values);
    }
    values["{cursor}"] = cursor_of(entry.cursors[0] ? 0 : 1);
    nodes += (place == 0 ? "" : ", ") + fill_fields(batch.each, values);
  }
  Json document = parse_json(body).value.value_or(Json());
  put_nodes(document, nodes);
  return literal(document);
}

std::string member_of(const ListBatchConfig& batch, const BatchOrder& order, std::size_t place) {
  const BatchOrder::Entry& entry = order.nodes[place];
  return batch.member.empty() ? entry.key
                              : fill_fields(batch.member, {{"{index}", std::to_string(place)},
                                                           {"{id}", entry.node.id},
                                                           {"{name}", entry.node.name}});
}

}  // namespace wormpath
