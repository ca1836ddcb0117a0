#include "web/person_keys.hpp"

#include <string_view>

#include "web/http/guard.hpp"

namespace wormpath::web {
namespace {

constexpr std::string_view random_key_prefix = "unnamed:";
constexpr std::size_t max_random_keys = 50'000;

bool is_random_key(std::string_view text) {
  constexpr std::size_t digits = 32;
  return text.starts_with(random_key_prefix) && text.size() == random_key_prefix.size() + digits;
}

}  // namespace

std::string PersonKeys::key_of(const Person& person) {
  const std::string name = id_prefix_ + person.id;
  return person.may_be_shown() ? name : random_key_of(name);
}

std::string PersonKeys::random_key_of(const std::string& name) {
  const std::lock_guard lock(mutex_);
  if (const auto known = key_by_name_.find(name); known != key_by_name_.end()) return known->second;
  if (keys_by_age_.size() == max_random_keys) {
    key_by_name_.erase(name_by_key_.extract(keys_by_age_.front()).mapped());
    keys_by_age_.pop_front();
  }
  const std::string& key =
      keys_by_age_.emplace_back(std::string(random_key_prefix) + random_token());
  key_by_name_.emplace(name, key);
  name_by_key_.emplace(key, name);
  return key;
}

Referent PersonKeys::referent_of(const std::string& key_or_name) const {
  if (!is_random_key(key_or_name)) return {key_or_name};
  const std::lock_guard lock(mutex_);
  const auto known = name_by_key_.find(key_or_name);
  if (known != name_by_key_.end()) return {known->second, true};
  throw Refusal(Ground::handle_gone,
                "This refers to an unnamed person whom the server no longer remembers, as after a "
                "restart. Ask again without them, and then choose them anew.");
}

Json PersonKeys::describe(const Person& person, const std::string& placeholder) {
  const bool is_shown = person.may_be_shown();
  return {{"key", key_of(person)},
          {"label", is_shown ? person.name : placeholder},
          {"unnamed", !is_shown},
          {"url", is_shown ? null_if_empty(person.profile_url) : Json()}};
}

}  // namespace wormpath::web
