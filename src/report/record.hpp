#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace wormpath {

/// A JSON value whose members are written in the order in which they were added.
using Record = nlohmann::ordered_json;

template <class Value>
Record value_or_null(const std::optional<Value>& value) {
  return value ? Record(*value) : Record();
}

/// Returns null for empty text.
inline Record text_or_null(std::string_view text) {
  return text.empty() ? Record() : Record(text);
}

/// Returns the record as one line of plain ASCII, with its newline.
inline std::string json_line(const Record& record) {
  return record.dump(-1, ' ', true, Record::error_handler_t::replace) + "\n";
}

}  // namespace wormpath
