#include "endpoint/batch_layout.hpp"

#include <algorithm>
#include <map>
#include <string_view>

#include "base/require.hpp"
#include "endpoint/json.hpp"

namespace wormpath {
namespace {

using Values = std::map<std::string, std::string, std::less<>>;

/// Fills in the fields in one pass, so that a value which looks like a field is not expanded.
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

void put_nodes(Json& value, const std::string& nodes) {
  if (value.is_structured()) {
    for (Json& member : value) put_nodes(member, nodes);
  } else if (value == "{nodes}") {
    value = parse_json("[" + nodes + "]").value.value_or(Json(nodes));
  } else if (value.is_string()) {
    value = fill_fields(value.get<std::string>(), {{"{nodes}", nodes}});
  }
}

}  // namespace

BatchLayout layout_of(const ListBatchConfig& batch, std::span<const Question> questions) {
  BatchLayout layout{.typed = questions.front().typed};
  if (batch.shared_paging && !questions.front().cursor.empty()) {
    SharedCursor cursor = SharedCursor::read(questions.front().cursor);
    for (const std::string& key : cursor.nodes) layout.nodes.push_back({{key, key}, key});
    layout.token = std::move(cursor.token);
    layout.in_progress = std::move(cursor.in_progress);
    layout.typed = cursor.typed;
  }
  const bool fixed = !layout.nodes.empty();
  for (const Question& question : questions) {
    const std::string& key = batch.goes_by_name() ? question.node.name : question.node.id;
    const auto index = static_cast<std::size_t>(
        std::ranges::find(layout.nodes, key, &BatchLayout::Entry::key) - layout.nodes.begin());
    layout.node_indexes.push_back(index);
    // The cursor may know this node by another name, which redirects to it.
    if (index == layout.nodes.size() && fixed) continue;
    if (index == layout.nodes.size()) layout.nodes.push_back({question.node, key});
    WORMPATH_REQUIRE(question.cursor.empty() || is_batch_cursor(question.cursor));
    layout.nodes[index].cursors[static_cast<std::size_t>(question.direction)] =
        question.cursor.empty() ? "" : server_cursor_in(question.cursor);
  }
  return layout;
}

std::string fill_batch_body(const EndpointConfig& config, const BatchLayout& layout,
                            const std::string& body) {
  const ListBatchConfig& batch = config.batch;
  std::string nodes;
  for (std::size_t index = 0; index < layout.nodes.size(); ++index) {
    const BatchLayout::Entry& entry = layout.nodes[index];
    const auto cursor_of = [&](std::size_t list) {
      const std::string cursor = entry.cursors[list].value_or("");
      return cursor.empty() ? "null" : to_json_text(cursor);
    };
    Values values{{"{index}", std::to_string(index)},
                  {"{id}", to_json_text(entry.node.id)},
                  {"{name}", to_json_text(entry.node.name)},
                  {"{page_size}", std::to_string(config.paging.size)}};
    for (const std::size_t list : {0U, 1U}) {
      values["{cursor}"] = cursor_of(list);
      values["{" + config.table_of(static_cast<Direction>(list)) + "}"] +=
          fill_fields(entry.cursors[list] ? batch.lists[list].ask : batch.lists[list].skip, values);
    }
    values["{cursor}"] = cursor_of(entry.cursors[0] ? 0 : 1);
    nodes += (index == 0 ? "" : ", ") + fill_fields(batch.each, values);
  }
  Json document = parse_json(body).value.value_or(Json());
  put_nodes(document, nodes);
  return to_json_text(document);
}

std::string part_name(const ListBatchConfig& batch, const BatchLayout& layout, std::size_t index) {
  const BatchLayout::Entry& entry = layout.nodes[index];
  return batch.member.empty() ? entry.key
                              : fill_fields(batch.member, {{"{index}", std::to_string(index)},
                                                           {"{id}", entry.node.id},
                                                           {"{name}", entry.node.name}});
}

}  // namespace wormpath
