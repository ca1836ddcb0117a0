#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace wormpath {

/// JSON output, with its members in the order given.
using Record = nlohmann::ordered_json;

/// One line of plain ASCII, with its newline.
inline std::string json_line(const Record& record) {
  return record.dump(-1, ' ', true, Record::error_handler_t::replace) + "\n";
}

}  // namespace wormpath
