#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <functional>
#include <string>
#include <vector>

#include "endpoint/config.hpp"

namespace wormpath {

/// Reads and validates the keys of one TOML table, for loading a configuration. If a key is absent,
/// the variable passed as `target` is left unchanged, which is how a file overrides only part of a
/// preset. If a value is invalid, the function throws an Error that names the line.
class ConfigTable {
 public:
  using Reader = std::function<void(ConfigTable&)>;

  /// Runs `reader` on the file's top table, then refuses any key that was not asked for.
  static void read_document(std::string_view text, const std::string& file, const Reader& reader);

  void text(const std::string& key, std::string& target);
  /// Reads a string, an integer or a boolean as text.
  void scalar(const std::string& key, std::optional<std::string>& target);
  void flag(const std::string& key, bool& target);
  void number(const std::string& key, std::uint32_t& target, std::int64_t least, std::int64_t most);
  void period(const std::string& key, Duration& target);
  void pointer(const std::string& key, std::string& target);
  void pointer(const std::string& key, OptionalPointer& target);
  /// Reads a regular expression.
  void pattern(const std::string& key, std::string& target);
  /// Reads a URL's path and query, whose only placeholders may be `fields` and {page_size}.
  void path(const std::string& key, std::string& target, const std::vector<std::string>& fields);
  /// Reads the path and query of a request about one node. It must contain {id} or {name}, unless
  /// the table has a body.
  void url(const std::string& key, std::string& target);
  /// Reads text that may span several lines, and joins them with spaces.
  void lines(const std::string& key, std::string& target);
  /// Reads a string that must hold JSON, and may span several lines.
  void body(const std::string& key, std::string& target);
  void parameters(const std::string& key, Parameters& target);
  void header_name(const std::string& key, std::string& target);
  std::optional<std::vector<Rate>> rates(const std::string& key);
  /// Reads one string or an array of strings.
  void texts(const std::string& key, std::vector<std::string>& target);
  std::vector<int> statuses(const std::string& key);
  /// Returns all keys, for a table whose keys the user chooses.
  std::vector<std::string> keys() const;

  /// Reads one of the words in `options`, and sets `target` to its value.
  template <class Enum>
  void choice(const std::string& key, Enum& target,
              const std::vector<std::pair<std::string, Enum>>& options) {
    if (find(key) == nullptr) return;
    std::string word;
    text(key, word);
    std::vector<std::string> names;
    for (const auto& [name, value] : options) {
      if (name == word) return void(target = value);
      names.push_back(name);
    }
    fail(key, fmt::format("must be one of {}, not {}", fmt::join(names, ", "), excerpt(word)));
  }

  /// Runs `reader` on the sub-table if it is present, and returns whether it is.
  bool table(const std::string& key, const Reader& reader);
  /// Runs `reader` on each table of an array.
  void tables(const std::string& key, const Reader& reader);

  bool has(const std::string& key) const { return table_.contains(key); }
  /// Throws Error if the key is absent. Call it after reading all keys: it first rejects unknown
  /// ones, so that a misspelled key is reported as misspelled and not as missing.
  void require(const std::string& key, const std::string& why) const;
  [[noreturn]] void fail(const std::string& key, const std::string& problem) const;

 private:
  ConfigTable(const toml::table& table, const std::string& file, std::string prefix)
      : table_(table), file_(file), prefix_(std::move(prefix)) {}

  const toml::node* find(const std::string& key);
  /// Returns the key's value or, if that is an array, its elements.
  std::vector<const toml::node*> values(const std::string& key);
  void read_child(const toml::node& node, const std::string& key, const Reader& reader);
  void refuse_unknown_keys() const;

  const toml::table& table_;
  const std::string& file_;
  std::string prefix_;
  std::vector<std::string> known_keys_;
};

}  // namespace wormpath
