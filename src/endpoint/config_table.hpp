#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <functional>
#include <string>
#include <vector>

#include "endpoint/config.hpp"

namespace wormpath {

/// One table of a configuration file. Each reader leaves its target alone if the key is absent,
/// which is how a file overrides only part of a preset, and throws Error with the line otherwise.
class ConfigTable {
 public:
  using Reader = std::function<void(ConfigTable&)>;

  /// Runs `reader` on the file's top table, then refuses any key that was not asked for.
  static void read_document(std::string_view text, const std::string& file, const Reader& reader);

  void text(const std::string& key, std::string& target);
  /// Also takes a number or a boolean, as it would be written in JSON.
  void scalar(const std::string& key, std::optional<std::string>& target);
  void flag(const std::string& key, bool& target);
  void number(const std::string& key, std::uint32_t& target, std::int64_t least, std::int64_t most);
  void period(const std::string& key, Duration& target);
  void pointer(const std::string& key, std::string& target);
  void pointer(const std::string& key, OptionalPointer& target);
  void pattern(const std::string& key, std::string& target);
  /// A path and query, in which only these fields and {page_size} may stand.
  void path(const std::string& key, std::string& target, const std::vector<std::string>& fields);
  /// The same, with {id} or {name}.
  void url(const std::string& key, std::string& target);
  /// Text that may take several lines, which are joined.
  void lines(const std::string& key, std::string& target);
  /// JSON, which may take several lines.
  void body(const std::string& key, std::string& target);
  void parameters(const std::string& key, Parameters& target);
  void header_name(const std::string& key, std::string& target);
  std::optional<std::vector<Rate>> rates(const std::string& key);
  /// One string, or several.
  void texts(const std::string& key, std::vector<std::string>& target);
  std::vector<int> statuses(const std::string& key);
  /// Every key of a table whose keys the user chooses.
  std::vector<std::string> keys() const;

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

  /// Returns whether the table is there.
  bool table(const std::string& key, const Reader& reader);
  void tables(const std::string& key, const Reader& reader);

  bool has(const std::string& key) const { return table_.contains(key); }
  /// Call it last: a misspelt key is reported as such, not as the one that is missing.
  void require(const std::string& key, const std::string& why) const;
  [[noreturn]] void fail(const std::string& key, const std::string& problem) const;

 private:
  ConfigTable(const toml::table& table, const std::string& file, std::string prefix)
      : table_(table), file_(file), prefix_(std::move(prefix)) {}

  const toml::node* find(const std::string& key);
  /// The key's value, or each of them if it is an array.
  std::vector<const toml::node*> values(const std::string& key);
  void read_child(const toml::node& node, const std::string& key, const Reader& reader);
  void refuse_unknown_keys() const;

  const toml::table& table_;
  const std::string& file_;
  std::string prefix_;
  std::vector<std::string> known_keys_;
};

}  // namespace wormpath
