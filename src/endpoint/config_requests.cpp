#include "endpoint/config_requests.hpp"

#include "endpoint/json.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <map>

namespace wormpath {
namespace {

std::vector<RuleScope> read_scopes(ConfigTable& keys) {
  static const std::map<std::string, RuleScope> by_word{{"list", RuleScope::list},
                                                        {"lookup", RuleScope::lookup},
                                                        {"profiles", RuleScope::profiles},
                                                        {"link_test", RuleScope::link_test},
                                                        {"search", RuleScope::search}};
  std::vector<std::string> words;
  keys.texts("applies_to", words);
  std::vector<RuleScope> scopes;
  for (const std::string& word : words) {
    if (!by_word.contains(word))
      keys.fail("applies_to",
                "must be list, lookup, profiles, link_test or search, or a list of those");
    scopes.push_back(by_word.at(word));
  }
  return scopes;
}

ReplyRule read_rule(ConfigTable& keys) {
  ReplyRule rule{.statuses = keys.statuses("status")};
  keys.text("body_contains", rule.body_contains);
  rule.body_contains = ascii_lowercase(rule.body_contains);
  keys.pointer("has", rule.has);
  keys.scalar("equals", rule.equals);
  keys.scalar("differs_from", rule.differs_from);
  keys.pointer("lacks", rule.lacks);
  keys.choice("means", rule.meaning,
              {{"gone", RuleMeaning::gone},
               {"outside", RuleMeaning::gone},
               {"hidden", RuleMeaning::hidden},
               {"hidden_or_bad_key", RuleMeaning::hidden_or_bad_key},
               {"rate_limited", RuleMeaning::rate_limited},
               {"retry", RuleMeaning::retry},
               {"too_heavy", RuleMeaning::too_heavy},
               {"rejected", RuleMeaning::rejected},
               {"fatal", RuleMeaning::fatal}});
  std::string meaning;
  keys.text("means", meaning);
  rule.marks_outside = meaning == "outside";
  rule.scopes = read_scopes(keys);
  keys.period("wait", rule.wait);
  keys.require("means", "each rule must say what a matching reply means");
  if (rule.equals || rule.differs_from) keys.require("has", "it points at the value to compare");
  if (rule.body_contains.empty() && !rule.has && !rule.lacks) {
    keys.require("status", "a rule needs a condition: status, body_contains, has or lacks");
  }
  return rule;
}

void read_batch(ConfigTable& keys, BatchConfig& batch, const std::vector<std::string>& fields) {
  keys.path("url", batch.url, fields);
  keys.text("param", batch.parameter);
  keys.text("separator", batch.separator);
  keys.body("body", batch.body);
  keys.pointer("items", batch.items);
  keys.number("most", batch.most, 1, 10'000);
}

void read_batched_list(ConfigTable& keys, BatchedList& list) {
  keys.path("url", list.url, {});
  keys.lines("ask", list.ask);
  keys.lines("skip", list.skip);
  keys.pointer("items", list.items);
  keys.pointer("count", list.count);
  keys.pointer("next", list.next);
  keys.pointer("more", list.more);
  keys.pointer("cut_at", list.cut_at);
  keys.pattern("cut_pattern", list.cut_pattern);
  keys.pointer("cut_key", list.cut_key);
  keys.flag("ascending", list.ascending);
}

}  // namespace

void read_conditions(ConfigTable& keys, const std::string& key,
                     std::vector<JsonCondition>& conditions) {
  if (keys.has(key)) conditions.clear();
  keys.tables(key, [&](ConfigTable& condition) {
    condition.pointer("has", conditions.emplace_back().has);
    condition.scalar("equals", conditions.back().equals);
    condition.require("has", "it points at the value to look for");
  });
}

void read_rules(ConfigTable& keys, const std::string& key, std::vector<ReplyRule>& rules) {
  std::vector<ReplyRule> own;
  keys.tables(key, [&](ConfigTable& rule) { own.push_back(read_rule(rule)); });
  rules.insert(rules.begin(), own.begin(), own.end());
}

void read_profiles(ConfigTable& keys, ProfilesConfig& profiles) {
  read_batch(keys, profiles, {});
  keys.flag("takes_names", profiles.takes_names);
}

void read_search(ConfigTable& keys, SearchConfig& search) {
  keys.path("url", search.url, {"{text}"});
  keys.pointer("items", search.items);
  keys.pointer("rank", search.rank);
  if (const auto rates = keys.rates("rates")) {
    search.rates = *rates;
    search.rates_without_token.reset();
    search.has_own_quota = !rates->empty();
  }
  if (const auto rates = keys.rates("rates_without_token")) search.rates_without_token = rates;
  if (!search.url.empty() && search.url.find("{text}") == search.url.npos)
    keys.fail("url", "needs {text}, where the typed text goes");
  if (search.rates_without_token && !search.has_own_quota)
    keys.require("rates", "it gives the search a quota of its own");
}

void read_link_test(ConfigTable& keys, LinkTestConfig& test) {
  read_batch(keys, test, {"{id}", "{name}", "{other_id}", "{other_name}"});
  keys.pointer("id", test.id);
  keys.pointer("follows", test.follows);
  keys.pointer("followed_by", test.followed_by);
  keys.text("filter", test.filter);
  if (keys.has("url") && !keys.has("filter")) test.filter = "";
  read_conditions(keys, "unless", test.unless);
  read_conditions(keys, "unsure_if", test.unsure_if);
}

void read_list_batch(ConfigTable& keys, EndpointConfig& config) {
  ListBatchConfig& batch = config.batch;
  const bool is_new = batch.lists[0].url.empty() && batch.url.empty() && batch.separator.empty();
  read_batch(keys, batch, {});
  keys.lines("each", batch.each);
  keys.text("member", batch.member);
  keys.pointer("id", batch.id);
  keys.pointer("name", batch.name);
  keys.texts("aliases", batch.aliases);
  if (!std::ranges::all_of(batch.aliases, is_json_pointer))
    keys.fail("aliases", "must be JSON pointers, such as \"/query/redirects\"");
  keys.flag("shared_paging", batch.shared_paging);
  keys.flag("items_optional", batch.items_optional);
  keys.pointer("errors", batch.errors);
  keys.pointer("error_member", batch.error_member);
  keys.flag("needs_token", batch.needs_token);
  keys.flag("omits_bystanders", batch.omits_bystanders);
  keys.text("strip_base", batch.strip_base);
  keys.text("bucket", batch.bucket);
  if (batch.bucket == "main") batch.bucket = "";
  keys.number("nodes_a_point", batch.nodes_per_point, 1, 10'000);
  keys.pointer("cost", batch.cost);
  for (std::size_t i = 0; i < (config.undirected ? 1U : 2U); ++i) {
    keys.table(config.table_of(static_cast<Direction>(i)),
               [&](ConfigTable& list) { read_batched_list(list, batch.lists[i]); });
  }
  read_rules(keys, "rules", batch.rules);
  read_rules(keys, "node_rules", batch.node_rules);
  if (is_new) keys.require("most", "it says how many nodes one request may name");
}

}  // namespace wormpath
