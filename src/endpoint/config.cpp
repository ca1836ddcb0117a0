// Maps the keys of a configuration file to an EndpointConfig.
#include "endpoint/config.hpp"

#include <algorithm>
#include <filesystem>

#include "endpoint/config_check.hpp"
#include "endpoint/config_listings.hpp"
#include "endpoint/config_requests.hpp"
#include "endpoint/config_table.hpp"
#include "endpoint/presets.hpp"
#include "http/url.hpp"
#include "text/input_file.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

constexpr std::size_t max_config_bytes = std::size_t{1} << 20;

const Preset* find_preset(const std::string& name) {
  const auto found = std::ranges::find(presets(), ascii_lowercase(name), &Preset::name);
  return found == presets().end() ? nullptr : &*found;
}

std::string preset_advice(const std::string& typed) {
  std::vector<std::string> names;
  for (const Preset& preset : presets()) names.emplace_back(preset.name);
  return fmt::format("the presets are {} (nearest: {})", fmt::join(names, ", "),
                     nearest_choice(typed, names));
}

void drop_batch(EndpointConfig& config) {
  config.batch = {};
  config.link_test.filter = "";
}

void read_lists(ConfigTable& top, EndpointConfig& config) {
  const auto read_list = [&](const std::string& table, ListConfig& list) {
    return top.table(table, [&](ConfigTable& keys) {
      // A preset's other requests describe the preset's own list, so they are dropped when a file
      // redefines the list.
      if (keys.has("url")) list.by_id_url = config.link_test.url = config.discovery.path = "";
      if (keys.has("url") || keys.has("body") || keys.has("id") || keys.has("items") ||
          (keys.has("params") && !config.batch.reuses_list_request()))
        drop_batch(config);
      keys.url("url", list.url);
      keys.path("by_id_url", list.by_id_url, {"{id}"});
      keys.parameters("params", list.parameters);
      keys.body("body", list.body);
      keys.pointer("id", list.id);
      keys.pointer("name", list.name);
      keys.pointer("items", list.items);
      keys.pointer("count", list.count);
    });
  };
  const bool was_directed = !config.undirected && !config.lists[0].url.empty();
  config.undirected = read_list("neighbors", config.lists[0]) || config.undirected;
  const bool has_out = read_list("out", config.lists[0]);
  const bool has_in = read_list("in", config.lists[1]);
  if (config.undirected && (has_out || has_in || was_directed)) {
    top.fail(has_out  ? "out"
             : has_in ? "in"
                      : "neighbors",
             "does not fit: an API has either [neighbors], or [out] and perhaps [in]");
  }
}

void read_node(ConfigTable& keys, NodeConfig& node) {
  keys.pointer("id", node.id);
  keys.pointer("name", node.name);
  keys.pointer("display_name", node.display_name);
  keys.flag("names_are_labels", node.names_are_labels);
  keys.flag("free_redirects", node.free_redirects);
  keys.pointer("subject", node.subject);
  keys.flag("items_optional", node.items_optional);
  keys.flag("single_items", node.single_items);
  keys.flag("counts_include_outsiders", node.counts_include_outsiders);
  keys.flag("counts_in_lists", node.counts_in_lists);
  keys.flag("token_filters_lists", node.token_filters_lists);
  keys.flag("zero_counts_hide", node.zero_counts_hide);
  keys.flag("gone_are_listed", node.gone_are_listed);
  keys.choice(
      "empty_means", node.empty_means,
      {{"empty", EmptyMeans::empty}, {"hidden", EmptyMeans::hidden}, {"check", EmptyMeans::check}});
  keys.pattern("partial_names", node.partial_names);
  keys.pointer("hides_lists", node.hides_lists);
  keys.pointer("moved_to", node.moved_to);
  keys.pointer("is_redirect", node.is_redirect);
  keys.pointer("redirected_to", node.redirected_to);
  keys.url("bystander_url", node.bystander_url);
  read_conditions(keys, "discreet", node.discreet);
  read_conditions(keys, "bystanders", node.bystanders);
}

void read_paging(ConfigTable& keys, PagingConfig& paging) {
  keys.choice("style", paging.style,
              {{"none", PagingStyle::none},
               {"cursor", PagingStyle::cursor},
               {"link", PagingStyle::link},
               {"next_url", PagingStyle::next_url},
               {"page", PagingStyle::page},
               {"offset", PagingStyle::offset},
               {"continuation", PagingStyle::continuation}});
  keys.number("size", paging.size, 1, 1'000'000);
  keys.text("param", paging.parameter);
  keys.pointer("next", paging.next);
  keys.scalar("first", paging.first);
  keys.pointer("more", paging.more);
  keys.scalar("end_value", paging.end_value);
  keys.flag("recheck", paging.recheck);
  keys.pointer("total", paging.total);
  keys.header_name("total_header", paging.total_header);
  keys.flag("short_page_ends", paging.short_page_ends);
}

void read_names(ConfigTable& keys, NamesConfig& names, const std::string& base_url) {
  keys.url("lookup_url", names.lookup_url);
  if (keys.has("lookup_by_id_url")) names.lookup_by_id_at.reset();
  keys.url("lookup_by_id_url", names.lookup_by_id_url);
  keys.pointer("lookup_at", names.lookup_at);
  keys.pointer("lookup_by_id_at", names.lookup_by_id_at);
  keys.parameters("resolve_params", names.resolve_parameters);
  keys.pattern("sites", names.sites);
  if (keys.has("sites")) names.sites_base_url = base_url;
  keys.text("profile_url", names.profile_url);
  if (keys.has("profile_url")) {
    names.profile_base_url = base_url;
    if (!names.profile_url.empty() && !names.profile_url.starts_with('/') &&
        !parse_url(names.profile_url.substr(0, names.profile_url.find('{'))))
      keys.fail("profile_url",
                "must start with http://, https://, or / for a path on the API's server");
  }
  keys.tables("refuse", [&](ConfigTable& refusal) {
    refusal.pattern("pattern", names.refusals.emplace_back().pattern);
    refusal.text("advice", names.refusals.back().advice);
    refusal.require("pattern", "it says which names to refuse");
    refusal.require("advice", "it tells the user what to type instead");
  });
  keys.text("outside_advice", names.outside_advice);
  keys.flag("ignore_case", names.ignore_case);
  keys.pattern("id_pattern", names.id_pattern);
  keys.pattern("valid_pattern", names.valid_pattern);
  keys.text("placeholder", names.placeholder);
  std::vector<NameRewrite> own;
  keys.tables("rewrite", [&](ConfigTable& rewrite) {
    rewrite.pattern("pattern", own.emplace_back().pattern);
    own.back().any_site = !keys.has("sites");
    rewrite.text("to", own.back().replacement);
    rewrite.text("notice", own.back().notice);
    rewrite.require("pattern", "it says which names to rewrite");
  });
  names.rewrites.insert(names.rewrites.begin(), own.begin(), own.end());
}

void read_terms(ConfigTable& keys, TermsConfig& terms) {
  // The domains of a preset say nothing about a service of another name.
  if (keys.has("service")) terms.domains.clear();
  keys.text("service", terms.words.service);
  keys.texts("domains", terms.domains);
  for (const auto& [key, word] : {std::pair("member", &terms.words.member),
                                  {"link", &terms.words.link},
                                  {"mutual", &terms.words.mutual}}) {
    keys.text(key, *word);
    if (word->empty()) keys.fail(key, "must not be empty");
  }
}

void read_discovery(ConfigTable& keys, DiscoveryConfig& discovery) {
  keys.path("path", discovery.path, {});
  keys.pattern("link", discovery.link);
  keys.texts("others", discovery.others);
  for (const std::string& other : discovery.others) {
    if (!other.empty() && !other.starts_with('/')) keys.fail("others", "must each start with /");
  }
}

void read_auth(ConfigTable& keys, AuthConfig& auth) {
  keys.choice("style", auth.style,
              {{"none", AuthStyle::none},
               {"bearer", AuthStyle::bearer},
               {"header", AuthStyle::header},
               {"query", AuthStyle::query},
               {"basic", AuthStyle::basic}});
  keys.text("env", auth.variable);
  keys.header_name("name", auth.name);
  keys.text("prefix", auth.prefix);
  keys.flag("required", auth.required);
  keys.flag("per_server", auth.per_server);
  keys.path("check_url", auth.check_url, {});
}

void read_bucket(ConfigTable& keys, const std::string& bucket, LimitsConfig& limits) {
  if (const auto rates = keys.rates("rates")) {
    std::erase_if(limits.point_rates, [&](const Rate& rate) { return rate.bucket == bucket; });
    for (Rate rate : *rates) {
      rate.bucket = bucket;
      limits.point_rates.push_back(rate);
    }
  }
  const std::vector<int> free = keys.statuses("free");
  if (keys.has("free")) limits.free[bucket] = free;
}

void read_limits(ConfigTable& keys, LimitsConfig& limits) {
  if (const auto rates = keys.rates("rates")) {
    // Setting `rates` drops all inherited limits, as overriding them with an option does.
    limits = {.rates = *rates, .concurrency = limits.concurrency};
  }
  limits.later_page_rates = keys.rates("later_page_rates").value_or(limits.later_page_rates);
  if (const auto rates = keys.rates("rates_without_token")) limits.rates_without_token = rates;
  if (const auto rates = keys.rates("rates_without_contact")) limits.rates_without_contact = rates;
  keys.number("concurrency", limits.concurrency, 1, max_connections);
  keys.table("buckets", [&](ConfigTable& buckets) {
    for (const std::string& name : buckets.keys()) {
      buckets.table(name, [&](ConfigTable& bucket) {
        read_bucket(bucket, name == "main" ? "" : name, limits);
      });
    }
  });
}

void read_http(ConfigTable& keys, EndpointConfig& config, const std::filesystem::path& folder) {
  TransportOptions& transport = config.transport;
  keys.period("timeout", transport.timeout);
  keys.scalar("proxy", transport.proxy);
  keys.text("ca_file", transport.ca_file);
  if (keys.has("ca_file")) {
    transport.ca_file = (folder / transport.ca_file).string();
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(transport.ca_file, ignored)) {
      keys.fail("ca_file", fmt::format("names {}, which is not a file", transport.ca_file));
    }
  }
  keys.text("user_agent", transport.user_agent);
  auto megabytes = static_cast<std::uint32_t>(transport.max_reply_bytes >> 20);
  keys.number("max_reply_mb", megabytes, 1, 1024);
  transport.max_reply_bytes = std::size_t{megabytes} << 20;
  auto attempts = static_cast<std::uint32_t>(config.retry.attempts);
  keys.number("attempts", attempts, 1, 1000);
  config.retry.attempts = static_cast<int>(attempts);
  keys.period("retry_delay", config.retry.first_delay);
  keys.period("max_retry_delay", config.retry.longest_delay);
  keys.table("headers", [&](ConfigTable& headers) {
    for (const std::string& name : headers.keys()) {
      if (name.empty() || name.find_first_of(" :") != name.npos || has_control_character(name)) {
        headers.fail(name, "is not a header name");
      }
      if (ascii_lowercase(name) == "authorization") {
        headers.fail(name, "would keep a secret in the file; use [auth] and set WORMPATH_TOKEN");
      }
      std::string value;
      headers.text(name, value);
      std::erase_if(transport.headers, [&](const std::string& line) {
        return ascii_lowercase(line).starts_with(ascii_lowercase(name) + ":");
      });
      transport.headers.push_back(fmt::format("{}: {}", name, value));
    }
  });
}

void apply(std::string_view text, const std::string& file, EndpointConfig& config) {
  ConfigTable::read_document(text, file, [&](ConfigTable& top) {
    std::string parent;
    top.text("extends", parent);
    if (top.has("extends")) {
      const Preset* preset = find_preset(parent);
      if (preset == nullptr) top.fail("extends", "names no preset; " + preset_advice(parent));
      apply(preset->toml, parent, config);
    }
    top.text("name", config.name);
    top.text("base_url", config.base_url);
    // A file that moves the API must not leave some requests going to the preset's other host.
    if (top.has("base_url")) config.accounts.base_url.clear();
    top.text("contact", config.contact);
    top.choice(
        "edges", config.edges,
        {{"mutual", Edges::mutual}, {"either", Edges::either}, {"directed", Edges::directed}});
    top.number("max_pages", config.max_pages, 1, 1'000'000'000);
    read_lists(top, config);
    if (!config.undirected && config.lists[1].url.empty() && !top.has("edges"))
      config.edges = Edges::directed;
    top.table("node", [&](ConfigTable& keys) {
      const std::string inherited_id = config.node.id;
      read_node(keys, config.node);
      if (config.node.id == inherited_id) return;
      drop_batch(config);
      config.search = {};
    });
    top.table("paging", [&](ConfigTable& keys) { read_paging(keys, config.paging); });
    top.table("names", [&](ConfigTable& keys) { read_names(keys, config.names, config.base_url); });
    top.table("terms", [&](ConfigTable& keys) { read_terms(keys, config.terms); });
    top.table("profiles", [&](ConfigTable& keys) { read_profiles(keys, config.profiles); });
    top.table("batch", [&](ConfigTable& keys) { read_list_batch(keys, config); });
    top.table("discovery", [&](ConfigTable& keys) { read_discovery(keys, config.discovery); });
    top.table("link_test", [&](ConfigTable& keys) { read_link_test(keys, config.link_test); });
    top.table("search", [&](ConfigTable& keys) { read_search(keys, config.search); });
    top.table("accounts", [&](ConfigTable& keys) { read_accounts(keys, config.accounts); });
    read_groups(top, config.groups);
    top.table("auth", [&](ConfigTable& keys) { read_auth(keys, config.auth); });
    top.table("limits", [&](ConfigTable& keys) { read_limits(keys, config.limits); });
    top.table("http", [&](ConfigTable& keys) {
      read_http(keys, config, std::filesystem::path(file).parent_path());
    });
    read_rules(top, "rules", config.rules);
  });
}

}  // namespace

EndpointConfig load_endpoint_config(const std::string& preset_or_path) {
  EndpointConfig config;
  const std::filesystem::path path(preset_or_path);
  std::error_code ignored;
  if (const Preset* preset = find_preset(preset_or_path)) {
    apply(preset->toml, preset_or_path, config);
  } else if (preset_or_path.find("://") != std::string::npos) {
    throw Error(ErrorKind::configuration,
                "$(api) takes a preset or a TOML file; an address goes in $(base_url)");
  } else if (!path.has_extension() && !path.has_parent_path() && !exists(path, ignored)) {
    throw Error(ErrorKind::configuration,
                fmt::format("{} is neither a preset nor a file; {}", excerpt(preset_or_path),
                            preset_advice(preset_or_path)));
  } else {
    config.name = path.stem().string();
    apply(read_text_file(preset_or_path, max_config_bytes), preset_or_path, config);
  }
  check_config(config, preset_or_path);
  return config;
}

}  // namespace wormpath
