#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace wormpath {

/// A JSON value whose members are written in the order in which they were added.
using Record = nlohmann::ordered_json;

/// Returns the record as one line of plain ASCII, with its newline.
inline std::string json_line(const Record& record) {
  return record.dump(-1, ' ', true, Record::error_handler_t::replace) + "\n";
}

}  // namespace wormpath
