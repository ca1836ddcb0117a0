// How the page refers to people. A "key" is the text that the page sends back to ask about a person
// or to avoid them.
#pragma once

#include <cstddef>
#include <deque>
#include <mutex>
#include <string>
#include <unordered_map>

#include "web/http/json.hpp"
#include "wormpath/results.hpp"

namespace wormpath::web {

/// What a key, or a name that the user typed, stands for.
struct Referent {
  std::string name{};  ///< Text that the session can look up.
  /// Whether `name` was behind a random key, so that the browser must never see it.
  bool is_secret = false;
};

/// Gives each person who may not be shown a random key, so that the page can avoid them without
/// learning who they are. The key of anybody else is their id. It is thread-safe.
class PersonKeys {
 public:
  /// `source` decides how an id is written so that it cannot be taken for a name.
  explicit PersonKeys(const Circumstances& source) : id_prefix_(source.has_names ? "id:" : "") {}

  std::string key_of(const Person& person);
  /// Returns the random key that stands for text which the session can look up.
  std::string random_key_of(const std::string& name);
  /// Throws Refusal for a random key that is from another run, or has been evicted.
  Referent referent_of(const std::string& key_or_name) const;
  /// Returns all that the browser may know of a person. `placeholder` labels one who is not shown.
  Json describe(const Person& person, const std::string& placeholder = "unnamed");

 private:
  const std::string id_prefix_;
  mutable std::mutex mutex_;
  std::unordered_map<std::string, std::string> key_by_name_;
  std::unordered_map<std::string, std::string> name_by_key_;
  std::deque<std::string> keys_by_age_;
};

}  // namespace wormpath::web
