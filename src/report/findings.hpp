#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string>
#include <vector>

#include "report/record.hpp"
#include "text/escape.hpp"
#include "wormpath/report.hpp"
#include "wormpath/text.hpp"

namespace wormpath {

/// Collects a result that has no paths, such as a status, in two forms at once: lines of text for
/// people, and one record of named fields for JSON and CSV.
class Findings {
 public:
  /// Adds a line to the text form.
  void line(std::string_view heading, std::string_view text) {
    lines_ += fmt::format("{:<10}{}\n", heading, printable(text));
  }
  /// Adds a field to the record, and returns the number as a line of text should show it.
  std::string number(const std::string& key, std::uint64_t value) {
    add(key, value, std::to_string(value));
    return with_commas(value);
  }
  /// Adds a field to the record, and returns the value for use in a line of text.
  std::string text(const std::string& key, const std::string& value) {
    add(key, value, csv_field(value));
    return value;
  }
  void flag(const std::string& key, bool value) { add(key, value, fmt::to_string(value)); }

  std::string formatted(Format format) const {
    if (format == Format::text) return lines_;
    if (format == Format::jsonl) return json_line(record_);
    return fmt::format("{}\n{}\n", fmt::join(keys_, ","), fmt::join(cells_, ","));
  }

 private:
  void add(const std::string& key, Record json, std::string csv) {
    keys_.push_back(key);
    record_[key] = std::move(json);
    cells_.push_back(std::move(csv));
  }

  std::string lines_;
  std::vector<std::string> keys_;
  Record record_ = Record::object();
  std::vector<std::string> cells_;
};

}  // namespace wormpath
