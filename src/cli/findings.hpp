#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string>
#include <vector>

#include "cli/settings.hpp"
#include "cli/streams.hpp"
#include "report/record.hpp"
#include "text/escape.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {

/// The result of a command that gives no paths: lines for people, or one record for programs.
class Findings {
 public:
  void line(std::string_view heading, std::string_view text) {
    lines_ += fmt::format("{:<10}{}\n", heading, printable(text));
  }
  /// Returns the number as a line shows it.
  std::string number(const std::string& key, std::uint64_t value) {
    add(key, value, std::to_string(value));
    return with_commas(value);
  }
  std::string text(const std::string& key, const std::string& value) {
    add(key, value, csv_field(value));
    return value;
  }
  void flag(const std::string& key, bool value) { add(key, value, fmt::to_string(value)); }

  void print_as(Format format) const {
    switch (format) {
      case Format::text: return print(lines_);
      case Format::jsonl: return print(json_line(record_));
      case Format::csv:
        return print(fmt::format("{}\n{}\n", fmt::join(keys_, ","), fmt::join(cells_, ",")));
    }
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

inline std::string megabytes(std::uint64_t bytes) {
  return fmt::format("{:.1f} MB", static_cast<double>(bytes) / 1e6);
}

}  // namespace wormpath::cli
