// An endpoint's description, as docs/configuration.md defines it.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "http/client.hpp"
#include "wormpath/types.hpp"

namespace wormpath {

/// A JSON pointer (RFC 6901); the empty one is the whole value. Unset means "not sent".
using OptionalPointer = std::optional<std::string>;

/// Query parameters that are set on a URL, replacing any of the same name.
using Parameters = std::vector<std::pair<std::string, std::string>>;

struct ListConfig {
  std::string url;        ///< Empty if the API has no such list.
  std::string by_id_url;  ///< The same list, where `url` takes the name.
  Parameters parameters;
  std::string body;  ///< JSON; makes the request a POST.
  std::string items;
  std::string count;   ///< Where a node tells this list's length; empty if it does not.
  OptionalPointer id;  ///< In this list's items, if not as in NodeConfig.
  OptionalPointer name;
};

enum class EmptyMeans {
  unsure,  ///< Empty, unless another list names the node.
  empty,
  hidden,
  check,
};

/// Holds for a JSON value that has something at `has`: `equals`, or else anything but false.
/// A `*` in `has` stands for any element of an array.
struct JsonCondition {
  std::string has;
  std::optional<std::string> equals;
};

struct NodeConfig {
  std::string id;
  OptionalPointer name;
  bool names_are_labels = false;  ///< They are shown, but not unique, and so never typed.
  OptionalPointer subject;        ///< The list's owner, within a list reply.
  bool items_optional = false;
  bool single_items = false;
  bool gone_are_listed = false;
  bool zero_counts_hide = false;
  bool counts_include_outsiders = false;
  bool counts_in_lists = false;  ///< Only for modelling: counts are read wherever they are sent.
  bool token_filters_lists = false;
  EmptyMeans empty_means = EmptyMeans::unsure;
  std::string partial_names;  ///< A regular expression.
  OptionalPointer hides_lists;
  OptionalPointer moved_to;
  OptionalPointer is_redirect;
  OptionalPointer redirected_to;  ///< Within a list reply.
  std::vector<JsonCondition> discreet;
  std::vector<JsonCondition> bystanders;
  std::string bystander_url;
  bool free_redirects = false;  ///< A link to a redirect is a link to its target.

  bool names_are_typed() const { return name && !names_are_labels; }
};

enum class PagingStyle { none, cursor, link, next_url, page, offset, continuation };

struct PagingConfig {
  PagingStyle style = PagingStyle::none;
  std::uint32_t size = 100;
  std::string parameter;
  OptionalPointer next;
  std::optional<std::string> first;
  OptionalPointer more;
  std::optional<std::string> end_value;
  OptionalPointer total;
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

struct NameRewrite {
  std::string pattern;
  std::string replacement;
  bool any_site = true;  ///< False if it came with `sites`, which then limit it.
};

struct RefusedNameForm {
  std::string pattern;
  std::string advice;
};

struct NamesConfig {
  std::string lookup_url;
  std::string lookup_by_id_url;
  std::string lookup_at;
  OptionalPointer lookup_by_id_at;
  Parameters resolve_parameters;
  bool ignore_case = false;
  std::string id_pattern;
  std::string valid_pattern;
  std::string placeholder;  ///< A name that many nodes share, and so stands for none.
  std::vector<NameRewrite> rewrites;
  std::string sites;           ///< A regular expression for the hosts whose addresses name a node.
  std::string sites_base_url;  ///< The base URL that came with `sites`.
  std::vector<RefusedNameForm> refusals;
  std::string profile_url;
  std::string profile_base_url;  ///< The base URL that came with it.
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

/// Of one link, which the status tells; of one node against several in both directions; or of
/// several against several, as a batch of out-lists that are cut down to the named nodes.
struct LinkTestConfig : BatchConfig {
  std::string id;  ///< Within an item, as are the other pointers.
  OptionalPointer follows;
  OptionalPointer followed_by;
  std::vector<JsonCondition> unless;  ///< The lists do not show such a pair's links.
  std::string filter;                 ///< The parameter that cuts a batch down.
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
  std::vector<Rate> point_rates;                 ///< Each of one bucket.
  std::map<std::string, std::vector<int>> free;  ///< By bucket, the statuses that cost nothing.
};

enum class RuleMeaning {
  gone,
  hidden,
  hidden_or_bad_key,
  rate_limited,
  retry,
  too_heavy,
  rejected,
  fatal
};

/// Applies when every condition that is set holds.
struct ReplyRule {
  std::vector<int> statuses;
  std::string body_contains;  ///< In lower case.
  OptionalPointer has;
  std::optional<std::string> equals;
  std::optional<std::string> differs_from;
  OptionalPointer lacks;
  RuleMeaning meaning = RuleMeaning::fatal;
  Duration wait{0};
};

/// One kind of list, within a request for several nodes. Pointers are within a node's part.
struct BatchedList {
  std::string url;   ///< If not that of the batch.
  std::string ask;   ///< Stands for {out} or {in} in ListBatchConfig::each.
  std::string skip;  ///< The same, where this list is not wanted.
  OptionalPointer items;
  std::string count;
  OptionalPointer next;
  OptionalPointer more;
  // With shared paging: how the token of the whole reply tells in whose list the page ended.
  OptionalPointer cut_at;
  std::string cut_pattern;  ///< Its first group is the value at `cut_key` of that node's part.
  std::string cut_key;
  bool ascending = false;  ///< Those values are numbers, and the lists come in their order.
};

/// A request for pages of several nodes' lists. `items` points at the nodes' parts of the reply.
struct ListBatchConfig : BatchConfig {
  std::string each;    ///< Written out for every node, in place of {nodes} in the body.
  std::string member;  ///< If the parts are an object's members: the name of a node's.
  OptionalPointer id;  ///< Within a part or an item, if not as in NodeConfig.
  OptionalPointer name;
  std::vector<std::string> aliases;  ///< Arrays of `from` and `to`, where the server renames nodes.
  bool shared_paging = false;        ///< One page and one token, as [paging] has them, for all.
  bool items_optional = false;
  OptionalPointer errors;
  std::string error_member;  ///< Within an error: the member or id that it is about.
  bool needs_token = false;
  bool omits_bystanders = false;
  std::string strip_base;  ///< An ending of the base URL that this request does not have.
  std::string bucket;
  std::uint32_t nodes_per_point = 10'000;
  OptionalPointer cost;
  std::array<BatchedList, 2> lists;
  std::vector<ReplyRule> rules;       ///< For the whole reply.
  std::vector<ReplyRule> node_rules;  ///< For a node's error, or else its part.

  bool offered() const { return most > 1; }
  const BatchedList& list(Direction direction) const {
    return lists[static_cast<std::size_t>(direction)];
  }
  /// Whether it is the list's own request with several ids, so that a part is read as a reply to
  /// that.
  bool mirrors() const { return url.empty() && lists[0].url.empty(); }
  bool goes_by_name() const { return (each + member).find("{name}") != std::string::npos; }
  /// Whether one request can ask for both of a node's lists.
  bool has_both_lists() const { return !lists[0].ask.empty() && !lists[1].ask.empty(); }
  bool takes_cursors() const {
    return shared_paging || (each + lists[0].ask).find("{cursor}") != std::string::npos;
  }
};

/// For servers that keep the API at one of several paths.
struct DiscoveryConfig {
  std::string path;  ///< As the urls begin. Empty if it is always there.
  std::string link;  ///< A regular expression whose first group finds it in a web page.
  std::vector<std::string> others;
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
  ListBatchConfig batch;
  DiscoveryConfig discovery;
  AuthConfig auth;
  LimitsConfig limits;
  TransportOptions transport;
  RetryPolicy retry;
  std::vector<ReplyRule> rules;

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
