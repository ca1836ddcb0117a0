#include "endpoint/rule_scope.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "text/characters.hpp"

namespace wormpath {
namespace {

std::optional<RuleScope> scope_of(Question::Kind kind) {
  switch (kind) {
    case Question::Kind::page:
    case Question::Kind::batched:
    case Question::Kind::filtered: return RuleScope::list;
    case Question::Kind::lookup:
    case Question::Kind::bystander: return RuleScope::lookup;
    case Question::Kind::profile: return RuleScope::profiles;
    case Question::Kind::link: return RuleScope::link_test;
    case Question::Kind::search: return RuleScope::search;
    case Question::Kind::token_check: break;
  }
  return std::nullopt;
}

/// Returns the pointer to the array of other nodes that the request asks for, if it asks for one.
OptionalPointer entries_pointer(const EndpointConfig& config, const Question& question) {
  if (question.kind == Question::Kind::page) return config.list(question.direction).items;
  if (question.kind == Question::Kind::profile) return config.profiles.items;
  if (question.kind == Question::Kind::search) return config.search.items;
  if (question.kind == Question::Kind::link && config.link_test.followed_by)
    return config.link_test.items;
  return std::nullopt;
}

bool is_about_one_node(const ReplyRule& rule) {
  return rule.meaning == RuleMeaning::gone || rule.meaning == RuleMeaning::hidden ||
         rule.meaning == RuleMeaning::hidden_or_bad_key;
}

bool is_within(const std::string& pointer, const std::string& ancestor) {
  return (pointer + "/").starts_with(ancestor + "/");
}

/// Whether the rule tests that a list is missing from a reply in which none is expected.
bool misses_only_a_list(const ReplyRule& rule, const EndpointConfig& config) {
  return rule.lacks && !is_within(config.names.lookup_at, *rule.lacks) &&
         !is_within(config.names.lookup_by_id_at.value_or(""), *rule.lacks) &&
         std::ranges::any_of(config.lists, [&](const ListConfig& list) {
           return is_within(list.items, *rule.lacks);
         });
}

/// Whether the body has the text nowhere but in the entries, which other people have written.
bool is_only_in_entries(const std::string& text, const Json& body, const std::string& pointer) {
  const auto holds_text = [&](const Json& value) {
    return ascii_lowercase(to_json_text(value)).find(text) != std::string::npos;
  };
  if (!holds_text(*json_at(body, pointer))) return false;
  Json rest = body;
  rest[Json::json_pointer(pointer)] = Json::array({0});
  return !holds_text(rest);
}

}  // namespace

std::vector<ReplyRule> rules_for(const EndpointConfig& config, const Question& question,
                                 const Response& response, const Json* body) {
  const std::optional<RuleScope> scope = scope_of(question.kind);
  const OptionalPointer pointer = entries_pointer(config, question);
  const bool succeeded = response.status / 100 == 2 && body != nullptr;
  const Json* entries = succeeded && pointer ? json_at(*body, *pointer) : nullptr;
  const bool has_entries = entries != nullptr && entries->is_array();
  std::vector<ReplyRule> rules = config.rules;
  std::erase_if(rules, [&](const ReplyRule& rule) {
    if (!rule.scopes.empty()) return std::ranges::count(rule.scopes, scope) == 0;
    if (scope != RuleScope::list &&
        (misses_only_a_list(rule, config) || (has_entries && is_about_one_node(rule))))
      return true;
    // Where the entries are the whole body, an API can report an error only within them.
    return has_entries && !entries->empty() && !rule.has && !rule.lacks &&
           !rule.body_contains.empty() && !(pointer->empty() && entries->size() == 1) &&
           is_only_in_entries(rule.body_contains, *body, *pointer);
  });
  return rules;
}

}  // namespace wormpath
