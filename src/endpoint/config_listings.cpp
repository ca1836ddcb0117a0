#include "endpoint/config_listings.hpp"

#include <regex>
#include <string>

#include "http/url.hpp"

namespace wormpath {
namespace {

GroupConfig read_group_kind(ConfigTable& keys) {
  GroupConfig group;
  keys.text("name", group.name);
  keys.text("example", group.example);
  keys.pattern("pattern", group.pattern);
  keys.path("lookup_url", group.lookup_url, {"{id}", "{name}", "{key}"});
  keys.pointer("lookup_at", group.lookup_at);
  keys.path("url", group.url, {"{id}", "{name}", "{key}", "{list}"});
  keys.pointer("items", group.items);
  keys.pointer("member", group.member);
  keys.pointer("title", group.title);
  keys.require("name", "it says what the service calls such a group");
  keys.require("example", "it shows users the form of an address");
  keys.require("pattern", "it says which addresses name such a group");
  keys.require("url", "it is the request for the members");
  if (group.pattern.find("{host}") != std::string::npos ||
      group.pattern.find("{path}") != std::string::npos)
    keys.fail("pattern", "cannot hold {host} or {path}; names.sites says which hosts are accepted");
  if (std::regex(group.pattern).mark_count() == 0)
    keys.fail("pattern", "needs parentheses around the owner, and may have more around a key");
  if (group.url.find("{list}") != std::string::npos)
    keys.require("lookup_url", "it is the request that gives {list}");
  if (!group.lookup_url.empty()) keys.require("lookup_at", "it points at the value for {list}");
  return group;
}

void check_accounts(const ConfigTable& keys, const AccountsConfig& accounts) {
  using Style = AccountsConfig::Style;
  const auto has_field = [&](const char* field) {
    return accounts.url.find(field) != std::string::npos;
  };
  if (has_field("{number}") != (accounts.style == Style::number) ||
      has_field("{page}") != (accounts.style == Style::page)) {
    keys.fail("url",
              "must hold {number} for the style number, {page} for the style page, and neither "
              "for the style random");
  }
  if (accounts.style == Style::page && !accounts.total && accounts.total_header.empty())
    keys.fail("style", "page needs total or total_header, which gives the number of accounts");
  if (!accounts.base_url.empty() && (!parse_url(accounts.base_url) ||
                                     accounts.base_url.find_first_of("?#@") != std::string::npos))
    keys.fail("base_url", "must be written as https://host[:port][/prefix]");
}

}  // namespace

void read_accounts(ConfigTable& keys, AccountsConfig& accounts) {
  using Style = AccountsConfig::Style;
  if (keys.has("url")) accounts = {};
  keys.choice("style", accounts.style,
              {{"number", Style::number}, {"page", Style::page}, {"random", Style::random}});
  keys.text("base_url", accounts.base_url);
  keys.path("url", accounts.url, {"{number}", "{page}"});
  keys.number("size", accounts.size, 2, 100'000);
  keys.pointer("items", accounts.items);
  keys.pointer("id", accounts.id);
  keys.pointer("last_number", accounts.last_number);
  keys.pointer("total", accounts.total);
  keys.header_name("total_header", accounts.total_header);
  keys.pointer("more", accounts.more);
  keys.text("population", accounts.population);
  if (accounts.url.empty()) return keys.require("url", "it is the request that lists accounts");
  if (keys.has("url")) keys.require("style", "it says how the request selects accounts");
  check_accounts(keys, accounts);
}

void read_groups(ConfigTable& top, std::vector<GroupConfig>& groups) {
  std::vector<GroupConfig> own;
  top.tables("groups", [&](ConfigTable& keys) { own.push_back(read_group_kind(keys)); });
  groups.insert(groups.begin(), own.begin(), own.end());
}

}  // namespace wormpath
