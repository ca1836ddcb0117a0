// An endpoint's description, as docs/configuration.md defines it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "http/client.hpp"
#include "wormpath/types.hpp"

namespace wormpath {

/// A JSON pointer (RFC 6901); the empty one is the whole value. Unset means "not sent".
using Pointer = std::optional<std::string>;

/// Query parameters that are set on a URL, replacing any of the same name.
using Parameters = std::vector<std::pair<std::string, std::string>>;

struct ListConfig {
  std::string url;        ///< Empty if the API has no such list.
  std::string by_id_url;  ///< The same list, where `url` takes the name.
  Parameters parameters;
  std::string body;  ///< JSON; makes the request a POST.
  std::string items;
  std::string count;  ///< Where a node tells this list's length; empty if it does not.
  Pointer id;         ///< In this list's items, if not as in NodeConfig.
  Pointer name;
};

enum class EmptyMeans {
  unsure,  ///< Empty, unless another list names the node.
  empty,
  hidden,
  check,
};

/// Holds for a JSON value that has something at `has`: `equals`, or else anything but false.
struct Condition {
  std::string has;
  std::optional<std::string> equals;
};

struct NodeConfig {
  std::string id;
  Pointer name;
  Pointer subject;  ///< The list's owner, within a list reply.
  bool items_optional = false;
  bool single_items = false;
  bool gone_are_listed = false;
  bool zero_counts_hide = false;
  bool counts_include_outsiders = false;
  bool counts_in_lists = false;  ///< Only for modelling: counts are read wherever they are sent.
  bool token_filters_lists = false;
  EmptyMeans empty_means = EmptyMeans::unsure;
  std::string partial_names;  ///< A regular expression.
  Pointer hides_lists;
  Pointer moved_to;
  Pointer is_redirect;
  Pointer redirected_to;  ///< Within a list reply.
  std::vector<Condition> bystanders;
  std::string bystander_url;
};

enum class PagingStyle { none, cursor, link, next_url, page, offset, continuation };

struct PagingConfig {
  PagingStyle style = PagingStyle::none;
  std::uint32_t size = 100;
  std::string parameter;
  Pointer next;
  std::optional<std::string> first;
  Pointer more;
  std::optional<std::string> end_value;
  Pointer total;
  std::string total_header;
  bool short_page_ends = false;
  bool recheck = false;

  bool is_numbered() const { return style == PagingStyle::page || style == PagingStyle::offset; }
  /// For the styles `page` and `offset`.
  std::uint64_t first_number() const {
    return parse_number<std::uint64_t>(first.value_or(""))
        .value_or(style == PagingStyle::page ? 1 : 0);
  }
};

struct Rewrite {
  std::string pattern;
  std::string replacement;
  bool any_site = true;  ///< False if it came with `sites`, which then limit it.
};

struct Refusal {
  std::string pattern;
  std::string advice;
};

struct NamesConfig {
  std::string lookup_url;
  std::string lookup_by_id_url;
  std::string lookup_at;
  Pointer lookup_by_id_at;
  Parameters resolve_parameters;
  bool ignore_case = false;
  std::string id_pattern;
  std::string valid_pattern;
  std::string placeholder;  ///< A name that many nodes share, and so stands for none.
  std::vector<Rewrite> rewrites;
  std::string sites;       ///< A regular expression for the hosts whose addresses name a node.
  std::string sites_home;  ///< The base URL that came with `sites`.
  std::vector<Refusal> refusals;
};

/// A request about several nodes.
struct BatchConfig {
  std::string url;  ///< Empty if the API has none.
  std::string parameter;
  std::string separator;  ///< Empty: the parameter is repeated.
  std::string body;
  std::string items;
  std::uint32_t most = 1;
};

struct ProfilesConfig : BatchConfig {
  bool takes_names = false;
};

/// Either of one link, which the status tells, or of one node against several in both directions.
struct LinkTestConfig : BatchConfig {
  std::string id;  ///< Within an item, as are the other pointers.
  Pointer follows;
  Pointer followed_by;
  std::vector<Condition> unless;  ///< The lists do not show such a pair's links.
};

struct AuthConfig {
  AuthStyle style = AuthStyle::none;
  std::string variable;
  std::string name;
  std::string prefix;
  bool required = false;
  std::string check_url;
};

inline constexpr std::uint32_t most_connections = 256;

struct LimitsConfig {
  std::vector<Rate> rates;
  std::vector<Rate> later_page_rates;
  std::optional<std::vector<Rate>> rates_without_token;
  std::optional<std::vector<Rate>> rates_without_contact;
  std::uint32_t concurrency = 1;
};

enum class Meaning { gone, hidden, hidden_or_bad_key, rate_limited, retry, rejected, fatal };

/// Applies when every condition that is set holds.
struct Rule {
  std::vector<int> statuses;
  std::string body_contains;  ///< In lower case.
  Pointer has;
  std::optional<std::string> equals;
  std::optional<std::string> differs_from;
  Pointer lacks;
  Meaning meaning = Meaning::fatal;
  Duration wait{0};
};

struct EndpointConfig {
  std::string name;
  std::string base_url;
  std::string contact;
  Edges edges = Edges::mutual;
  std::uint32_t max_pages = 1000;
  /// Whether `lists[0]` came from [neighbors] rather than from [out].
  bool undirected = false;
  std::array<ListConfig, 2> lists;
  NodeConfig node;
  PagingConfig paging;
  NamesConfig names;
  ProfilesConfig profiles;
  LinkTestConfig link_test;
  AuthConfig auth;
  LimitsConfig limits;
  TransportOptions transport;
  RetryPolicy retry;
  std::vector<Rule> rules;

  const ListConfig& list(Direction direction) const {
    return lists[static_cast<std::size_t>(direction)];
  }
  /// The table of the configuration file that describes a list.
  std::string table_of(Direction direction) const {
    return undirected ? "neighbors" : direction == Direction::out ? "out" : "in";
  }
};

/// Loads a preset by name, or a TOML file. Throws Error, naming the line of a bad key or value.
EndpointConfig load_endpoint_config(const std::string& preset_or_path);

}  // namespace wormpath
