#include "oracle/api/api_setup.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "oracle/api/token_hosts.hpp"
#include "oracle/cache/store_listeners.hpp"
#include "text/strings.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// Returns nothing if the variable is unset or blank.
std::optional<std::string> environment(const std::string& name) {
  const char* value = name.empty() ? nullptr : std::getenv(name.c_str());
  return value == nullptr || trim(value).empty() ? std::nullopt : std::optional<std::string>(value);
}

/// Returns the folder for the default stores and other lasting data, if the environment names one.
std::optional<std::filesystem::path> data_folder() {
  const std::filesystem::path configured = environment("XDG_DATA_HOME").value_or("");
  if (configured.is_absolute()) return configured / "wormpath";
  const auto home = environment("HOME");
  if (!home) return std::nullopt;
  return std::filesystem::path(*home) / ".local" / "share" / "wormpath";
}

constexpr const char* allowed_host_variable = "WORMPATH_ALLOW_TOKEN_HOST";

/// Returns why the token must not be sent to the host, or nothing if it may be. It records a first
/// use of the token, and a host that the user has allowed. Ports are ignored, because a server on
/// this machine often has a new one each time.
std::optional<std::string> reason_to_withhold(const std::string& token, const std::string& host,
                                              const ApiOptions& options) {
  std::optional<TokenHosts> record;
  if (const auto folder = data_folder()) record.emplace(*folder / "token-hosts", trim(token));
  const auto hosts = record ? record->hosts_or_first_use(host) : std::vector<std::string>();
  if (!record || hosts.empty()) {
    if (options.on_notice) {
      options.on_notice(fmt::format(
          "wormpath cannot record that this token belongs to {}, and so cannot keep it from other "
          "servers; set XDG_DATA_HOME to a writable folder.",
          host));
    }
    return std::nullopt;
  }
  if (std::ranges::find(hosts, host) != hosts.end()) return std::nullopt;
  if (ascii_lowercase(trim(environment(allowed_host_variable).value_or(""))) == host) {
    record->allow(host);
    return std::nullopt;
  }
  return fmt::format(
      "it was first used with {}, and is not sent to {}. Use a token from that server or, to send "
      "it this one, set the environment variable {}={}",
      printable(hosts.front()), host, allowed_host_variable, host);
}

/// Returns the token to send, or "" if there is none or it belongs to another server. Throws Error
/// if the API cannot be used without one.
std::string choose_token(const ApiOptions& options, const EndpointConfig& config,
                         const std::optional<Url>& address) {
  std::string token = options.token.value_or(
      environment(config.auth.variable).value_or(environment(default_token_variable).value_or("")));
  if (options.offline) return token;
  const bool is_required = config.auth.required && !(address && address->is_loopback());
  if (token.empty() && is_required) {
    throw Error(ErrorKind::usage,
                fmt::format("{} needs a token; put it in the environment variable {}", config.name,
                            token_variables(config)));
  }
  if (!config.auth.per_server || !address || trim(token).empty()) return token;
  const auto reason = reason_to_withhold(token, ascii_lowercase(address->host), options);
  if (!reason) return token;
  if (is_required) {
    throw Error(ErrorKind::usage,
                fmt::format("{} needs a token, but yours is withheld: {}", config.name, *reason));
  }
  if (const auto& warn = warning_listener(options)) warn("Your token is withheld: " + *reason);
  return "";
}

/// Makes the limits for a user without a token count the main bucket alone, and so leave out the
/// search. They stay as they are if they have to count the requests of a third bucket too.
void separate_quota_of_search(EndpointConfig& config) {
  const ListBatchConfig& batch = config.batch;
  if (batch.offered() && !batch.needs_token && !batch.bucket.empty()) return;
  for (Rate& rate : config.limits.rates) rate.bucket = "";
  config.limits.free.clear();  // Those limits count every request, whatever its status.
}

/// Collects in `limits.rates` the limits that apply, which may be lower without a token or contact.
void choose_rates(const ApiOptions& options, const std::string& token, EndpointConfig& config) {
  const bool has_token = !token.empty();
  LimitsConfig& limits = config.limits;
  if (!options.rates.empty()) {
    limits.rates.clear();
    config.search.rates.clear();
    for (const std::string& rate : options.rates) limits.rates.push_back(parse_rate(rate));
    return;
  }
  const auto fall_back = [&](const std::vector<Rate>& rates, const std::string& lacking,
                             const std::string& variable) {
    limits.rates = rates;
    if (!options.on_notice || options.offline || rates.empty()) return;
    options.on_notice(fmt::format("Without {}, {} allows only {}; set {} for more.", lacking,
                                  config.name, format_rate(rates.front()), variable));
  };
  if (!has_token && limits.rates_without_token) {
    fall_back(*limits.rates_without_token, "a token", token_variables(config));
    if (config.search.rates_without_token) separate_quota_of_search(config);
  } else if (config.contact.empty() && limits.rates_without_contact) {
    fall_back(*limits.rates_without_contact, "a contact",
              "WORMPATH_CONTACT to your e-mail address");
  }
  if (!has_token && config.search.rates_without_token)
    config.search.rates = *config.search.rates_without_token;
  if (has_token || !limits.rates_without_token)
    limits.rates.insert(limits.rates.begin(), limits.point_rates.begin(), limits.point_rates.end());
  for (Rate rate : limits.later_page_rates) {
    rate.later_pages_only = true;
    limits.rates.push_back(rate);
  }
}

void choose_user_agent(const ApiOptions& options, EndpointConfig& config) {
  config.contact =
      trim(options.contact.value_or(environment("WORMPATH_CONTACT").value_or(config.contact)));
  if (has_control_character(config.contact)) {
    throw Error(
        ErrorKind::usage,
        "the contact holds a line break or another control character; set WORMPATH_CONTACT again");
  }
  std::string& agent = config.transport.user_agent;
  if (agent.empty()) agent = "wormpath/" WORMPATH_VERSION;
  if (!config.contact.empty()) agent += " (" + config.contact + ")";
}

}  // namespace

std::unique_ptr<Endpoint> make_endpoint(const ApiOptions& options) {
  EndpointConfig config = load_endpoint_config(options.api);
  if (!options.base_url.empty()) {
    config.base_url = options.base_url;
    config.accounts.base_url.clear();
  }
  config.edges = options.edges.value_or(config.edges);
  config.max_pages = options.max_pages.value_or(config.max_pages);
  config.limits.concurrency = options.concurrency.value_or(config.limits.concurrency);
  config.paging.size = options.page_size.value_or(config.paging.size);
  if (config.max_pages == 0 || config.paging.size == 0 || config.limits.concurrency == 0 ||
      config.limits.concurrency > max_connections) {
    throw Error(ErrorKind::usage, fmt::format("the page size and the cap on pages must be at least "
                                              "1, and the concurrency from 1 to {}",
                                              max_connections));
  }
  config.node.free_redirects = config.node.free_redirects || options.free_redirects;
  if (options.free_redirects && !(config.node.is_redirect && config.node.redirected_to)) {
    throw Error(ErrorKind::usage,
                fmt::format("$(free_redirects) is for wikis, and {} has no redirects; leave it out",
                            config.name));
  }
  if (!config.undirected && config.lists[1].url.empty() && config.edges != Edges::directed) {
    throw Error(
        ErrorKind::usage,
        fmt::format(
            "{} has only out-lists, and undirected edges need both kinds; use $(edges) "
            "directed, add an [in] table, or if its links are mutual rename [out] to [neighbors]",
            options.api));
  }
  const auto address = parse_url(config.base_url);
  if (address && address->is_loopback() && !config.transport.proxy) config.transport.proxy = "";
  const std::string token = choose_token(options, config, address);
  choose_user_agent(options, config);
  choose_rates(options, token, config);
  return std::make_unique<Endpoint>(std::move(config), token);
}

std::chrono::milliseconds read_period(const std::string& text) {
  return std::chrono::ceil<std::chrono::milliseconds>(parse_period(text));
}

std::string store_path(const ApiOptions& options, const Endpoint& endpoint) {
  if (!options.store.empty()) return options.store;
  constexpr std::size_t longest_name = 200;  // File systems allow 255 bytes, with the endings.
  const auto folder = data_folder();
  if (!folder)
    throw Error(ErrorKind::usage,
                "neither XDG_DATA_HOME nor HOME is set; name a file with $(store)");
  std::string name = endpoint.config().name + "-" +
                     endpoint.base().text().substr(endpoint.base().scheme.size() + 3);
  for (char& letter : name) {
    if (std::isalnum(static_cast<unsigned char>(letter)) == 0 && letter != '.') letter = '-';
  }
  return (*folder / (name.substr(0, longest_name) + ".sqlite")).string();
}

}  // namespace wormpath
