// The description of an API, as loaded from a preset or a TOML file. Each struct matches a table of
// the file, and most members match the key of the same name. docs/configuration.md defines the
// keys.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "http/client.hpp"
#include "wormpath/provenance.hpp"
#include "wormpath/types.hpp"

namespace wormpath {

/// A JSON pointer (RFC 6901), where "" is the whole value. It is unset if the API does not send
/// that field.
using OptionalPointer = std::optional<std::string>;

/// Query parameters that are set on a URL, replacing any of the same name.
using Parameters = std::vector<std::pair<std::string, std::string>>;

/// How to request and read one kind of list: [neighbors], [out] or [in].
struct ListConfig {
  std::string url;        ///< Empty if the API has no such list.
  std::string by_id_url;  ///< A URL for the same list by id, where `url` takes the name.
  Parameters parameters;
  std::string body;  ///< A JSON template. If it is set, the request is a POST.
  std::string items;
  std::string count;     ///< Points at this list's length within a node; empty if the API omits it.
  OptionalPointer id;    ///< Overrides NodeConfig::id within this list's items.
  OptionalPointer name;  ///< Overrides NodeConfig::name within this list's items.
};

/// How to interpret a list that has no entries, when its length is not known.
enum class EmptyMeans {
  unsure,  ///< It is empty, unless another list names the node.
  empty,
  hidden,
  check,  ///< Request the node's counts to decide.
};

/// A test of the JSON value at the pointer `has`, in which `*` stands for any element of an array.
/// The value must equal `equals` or, if that is unset, be present and not false, zero or null.
struct JsonCondition {
  std::string has;
  std::optional<std::string> equals;
};

/// How to read a node's description, and what the API's lists leave out: [node].
struct NodeConfig {
  std::string id;
  OptionalPointer name;
  /// Whether names are not unique, so that users cannot look nodes up by them.
  bool names_are_labels = false;
  OptionalPointer subject;        ///< Points at the list's owner within a list's reply.
  bool items_optional = false;    ///< Whether a reply may omit an empty list.
  bool single_items = false;      ///< Whether a list of one item comes without its array.
  bool gone_are_listed = false;   ///< Whether lists can name nodes that do not exist.
  bool zero_counts_hide = false;  ///< Whether a node whose counts are both zero may be private.
  /// Whether counts include accounts that lists never show.
  bool counts_include_outsiders = false;
  /// Whether list items carry their counts. Only simulations of the API need this, since real
  /// replies are always searched for counts.
  bool counts_in_lists = false;
  /// Whether lists that are fetched with a token can omit entries.
  bool token_filters_lists = false;
  EmptyMeans empty_means = EmptyMeans::unsure;
  /// A regular expression for the names of nodes whose lists the server knows only in part.
  std::string partial_names;
  OptionalPointer hides_lists;
  OptionalPointer moved_to;
  OptionalPointer is_redirect;
  OptionalPointer redirected_to;        ///< Points at a redirect's target within a list's reply.
  std::vector<JsonCondition> discreet;  ///< Matches the users who ask not to be shown in pictures.
  /// Matches nodes, such as organizations, that may end a path but not lie within one.
  std::vector<JsonCondition> bystanders;
  /// A request that only an organization answers. It is made for a node that follows nobody, on an
  /// API that otherwise shows organizations as users.
  std::string bystander_url;
  bool free_redirects = false;  ///< Whether a link to a redirect counts as a link to its target.

  /// Points at the name that a person has chosen to be shown under, beside their unique `name`.
  OptionalPointer display_name;

  /// Whether users can identify a node by typing its name.
  bool names_are_typed() const { return name && !names_are_labels; }
};

enum class PagingStyle { none, cursor, link, next_url, page, offset, continuation };

/// How to get from one page of a list to the next: [paging].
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
  /// Whether to read pages again, to detect entries that shifted between them.
  bool recheck = false;

  bool is_numbered() const { return style == PagingStyle::page || style == PagingStyle::offset; }
  /// Returns the first page number or offset, for the styles `page` and `offset`.
  std::uint64_t first_number() const {
    return parse_number<std::uint64_t>(first.value_or(""))
        .value_or(style == PagingStyle::page ? 1 : 0);
  }
};

/// A regular-expression substitution for what a user typed, as from a profile's URL to a handle.
struct NameRewrite {
  std::string pattern;
  std::string replacement;
  /// Whether it applies to addresses on any host. It is false if the file that defined it also set
  /// `sites`.
  bool any_site = true;
  /// What to tell the user if the text was not the node's own address, as for a post's author.
  std::string notice{};
};

/// A form of name that cannot be looked up, and what to tell a user who types it.
struct RefusedNameForm {
  std::string pattern;
  std::string advice;
};

/// How to turn what a user types into a node: [names].
struct NamesConfig {
  std::string lookup_url;
  std::string lookup_by_id_url;
  std::string lookup_at;
  OptionalPointer lookup_by_id_at;
  Parameters resolve_parameters;
  bool ignore_case = false;
  std::string id_pattern;
  std::string valid_pattern;
  std::string placeholder;  ///< A name that many nodes share, and that is treated as no name.
  std::vector<NameRewrite> rewrites;
  std::string sites;           ///< A regular expression for the hosts whose addresses name a node.
  std::string sites_base_url;  ///< The base URL of the preset or file that set `sites`.
  std::vector<RefusedNameForm> refusals;
  std::string outside_advice;  ///< What to tell a user who types a name that a rule calls outside.
  std::string profile_url;
  std::string profile_base_url;  ///< The base URL of the preset or file that set `profile_url`.
};

/// The settings that all requests about several nodes have in common.
struct BatchConfig {
  std::string url;  ///< Empty if the API has no such request.
  std::string parameter;
  std::string separator;  ///< Joins the ids. If it is empty, the parameter is repeated instead.
  std::string body;
  std::string items;
  std::uint32_t most = 1;  ///< The largest number of nodes in one request.
};

/// A request for the names and counts of several nodes: [profiles].
struct ProfilesConfig : BatchConfig {
  bool takes_names = false;
};

/// A request that tests links without reading whole lists: [link_test]. It has three forms. One
/// tests a single link, and answers by its HTTP status. One tests a node against several others, in
/// both directions. One is a batch of out-lists that `filter` restricts to given targets.
struct LinkTestConfig : BatchConfig {
  /// Points at the other node's id. All of these pointers are within one item of the reply.
  std::string id;
  OptionalPointer follows;
  OptionalPointer followed_by;
  /// Matches a pair, such as a blocked one, whose links the lists do not show.
  std::vector<JsonCondition> unless;
  /// Matches a pair whose links the lists may or may not show. A link that the test reports for
  /// such a pair stays unknown.
  std::vector<JsonCondition> unsure_if;
  std::string filter;  ///< The query parameter that restricts out-lists to given targets.
};

/// A request that completes a typed name: [search].
struct SearchConfig {
  std::string url;  ///< Empty if the API has no such request.
  std::string items;
  OptionalPointer rank;  ///< Points at a hit's position, if the hits come in no order.
  /// The limits of the search's own quota, which apply to no other request.
  std::vector<Rate> rates;
  std::optional<std::vector<Rate>> rates_without_token;
  /// Whether searches are charged to the bucket Charge::search_quota instead of the main one.
  bool has_own_quota = false;
};

/// How the token is sent: [auth].
struct AuthConfig {
  AuthStyle style = AuthStyle::none;
  std::string variable;  ///< The environment variable that holds the token (the key `env`).
  std::string name;
  std::string prefix;
  bool required = false;
  /// Whether a token belongs to one server, and so must be kept from all others.
  bool per_server = false;
  std::string check_url;
};

inline constexpr std::uint32_t max_connections = 256;

/// The API's rate limits: [limits].
struct LimitsConfig {
  std::vector<Rate> rates;
  std::vector<Rate> later_page_rates;
  std::optional<std::vector<Rate>> rates_without_token;
  std::optional<std::vector<Rate>> rates_without_contact;
  std::uint32_t concurrency = 1;
  std::vector<Rate> point_rates;  ///< Limits in points, each of which applies to one bucket.
  /// For each bucket, the HTTP statuses that cost no points.
  std::map<std::string, std::vector<int>> free;
};

/// The values of a rule's key `means`. Reply::Kind explains them, and calls `retry` `transient`.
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

/// The values of a rule's key `applies_to`, which are kinds of request.
enum class RuleScope { list, lookup, profiles, link_test, search };

/// Gives a meaning to the responses that meet every condition that is set: [[rules]].
struct ReplyRule {
  std::vector<int> statuses;
  std::string body_contains;  ///< In lower case.
  OptionalPointer has;
  std::optional<std::string> equals;
  std::optional<std::string> differs_from;
  OptionalPointer lacks;
  RuleMeaning meaning = RuleMeaning::fatal;
  Duration wait{0};
  std::vector<RuleScope> scopes{};  ///< If it is empty, `rules_for` infers where the rule applies.
  /// Whether `means` is "outside", which is `gone` for a node that exists but is in no list.
  bool marks_outside = false;
};

/// How one kind of list is requested and read within a batch, such as [batch.out]. The pointers are
/// within one node's part of the reply, except for `cut_at`.
struct BatchedList {
  std::string url;  ///< Overrides the batch's URL for this list.
  std::string ask;  ///< Replaces {out} or {in} in ListBatchConfig::each if this list is wanted.
  /// Replaces {out} or {in} in ListBatchConfig::each if this list is not wanted.
  std::string skip;
  OptionalPointer items;
  std::string count;
  OptionalPointer next;
  OptionalPointer more;
  /// With shared paging, points at a value of the whole reply that says in whose list the page
  /// ended.
  OptionalPointer cut_at;
  /// A regular expression for the value at `cut_at`. Its first group equals the value at `cut_key`
  /// in the part of the node whose list was cut.
  std::string cut_pattern;
  std::string cut_key;
  /// Whether the values at `cut_key` are numbers, by which the lists are sorted.
  bool ascending = false;
};

/// A request for pages of several nodes' lists: [batch]. `items` points at the collection of parts,
/// where a part is the piece of the reply that is about one node.
struct ListBatchConfig : BatchConfig {
  /// A template that is filled in for every node, to replace {nodes} in the body.
  std::string each;
  std::string member;  ///< If the parts are members of an object, the template for a part's name.
  OptionalPointer id;  ///< Overrides NodeConfig::id within a part and its items.
  OptionalPointer name;
  /// Pointers to arrays of `from` and `to`, by which the server reports that it renamed a requested
  /// node.
  std::vector<std::string> aliases;
  /// Whether all lists share one page and one continuation token, as [paging] describes them.
  bool shared_paging = false;
  bool items_optional = false;
  OptionalPointer errors;
  /// Points, within an error, at the part's name or id that it is about.
  std::string error_member;
  bool needs_token = false;
  bool omits_bystanders = false;
  std::string strip_base;  ///< A suffix to remove from the base URL for this request.
  std::string bucket;
  std::uint32_t nodes_per_point = 10'000;
  OptionalPointer cost;
  std::array<BatchedList, 2> lists;
  std::vector<ReplyRule> rules;  ///< Rules for the whole reply.
  /// Rules for a node's error or, if it has none, for its part.
  std::vector<ReplyRule> node_rules;

  bool offered() const { return most > 1; }
  const BatchedList& list(Direction direction) const {
    return lists[static_cast<std::size_t>(direction)];
  }
  /// Whether a batch is just the request for a single list with several ids joined together. Each
  /// part is then read like a reply to that request.
  bool reuses_list_request() const { return url.empty() && lists[0].url.empty(); }
  /// Whether the request identifies nodes by name rather than by id.
  bool goes_by_name() const { return (each + member).find("{name}") != std::string::npos; }
  /// Whether one request can ask for both of a node's lists.
  bool has_both_lists() const { return !lists[0].ask.empty() && !lists[1].ask.empty(); }
  /// Whether a batch can ask for later pages too.
  bool takes_cursors() const {
    return shared_paging || (each + lists[0].ask).find("{cursor}") != std::string::npos;
  }
};

/// Where to look for an API that servers keep at one of several paths: [discovery].
struct DiscoveryConfig {
  std::string path;  ///< The usual path, with which the URLs begin; empty if it never varies.
  std::string link;  ///< A regular expression whose first group finds the path in a web page.
  std::vector<std::string> others;
};

/// The service's directory of accounts, from which a study draws at random: [accounts].
struct AccountsConfig {
  enum class Style {
    number,  ///< The request gives the first accounts whose number is above {number}.
    page,    ///< The request gives the page {page}, counted from 1, and the total.
    random,  ///< The service chooses accounts at random.
  };
  Style style = Style::number;
  std::string base_url;  ///< Empty if the directory is on the API's own server.
  std::string url;       ///< Empty if accounts cannot be drawn.
  std::uint32_t size = 100;
  std::string items;
  OptionalPointer id;  ///< Overrides NodeConfig::id within the items.
  /// Points at the number of a page's last account. If it is unset, the ids are the numbers.
  OptionalPointer last_number;
  OptionalPointer total;
  std::string total_header;
  OptionalPointer more;    ///< Points at a value that a random reply has unless it lists everyone.
  std::string population;  ///< A noun phrase for the accounts in the directory.
};

/// The quota of requests that go to AccountsConfig::base_url.
inline constexpr const char* other_host_bucket = "accounts";

/// One kind of list of people that users keep on the service: [[groups]].
struct GroupConfig {
  std::string name;
  std::string example;
  /// A regular expression for an address. Its first group is the owner, and its second is {key}.
  std::string pattern;
  /// A request whose reply has, at `lookup_at`, the value for {list} in `url`. It may be empty.
  std::string lookup_url;
  std::string lookup_at;
  std::string url;
  std::string items;
  std::string member;     ///< Points at the person within an item.
  OptionalPointer title;  ///< It is within the lookup's reply, or else within a page.
};

/// The table [terms]: the service's own words, for reports and sentences.
struct TermsConfig {
  ServiceTerms words;
  /// The domains whose servers are the service that `words` names. If there are none, every server
  /// is.
  std::vector<std::string> domains;
};

/// A whole configuration file, merged with any preset that it extends.
struct EndpointConfig {
  std::string name;
  std::string base_url;
  std::string contact;
  Edges edges = Edges::mutual;
  std::uint32_t max_pages = 1000;
  /// Whether `lists[0]` came from [neighbors] rather than from [out].
  bool undirected = false;
  std::array<ListConfig, 2> lists;  ///< Indexed by Direction.
  NodeConfig node;
  PagingConfig paging;
  NamesConfig names;
  TermsConfig terms;
  ProfilesConfig profiles;
  LinkTestConfig link_test;
  SearchConfig search;
  ListBatchConfig batch;
  DiscoveryConfig discovery;
  AuthConfig auth;
  LimitsConfig limits;
  TransportOptions transport;
  RetryPolicy retry;
  std::vector<ReplyRule> rules;
  AccountsConfig accounts;
  std::vector<GroupConfig> groups;

  const ListConfig& list(Direction direction) const {
    return lists[static_cast<std::size_t>(direction)];
  }
  /// Returns the limits on all kinds of request, which include those of the search.
  std::vector<Rate> all_rates() const {
    std::vector<Rate> all = limits.rates;
    for (const Rate& rate : search.rates) all.emplace_back(rate).bucket = Charge::search_quota;
    return all;
  }
  /// Returns the name of the configuration file's table that describes a list.
  std::string table_of(Direction direction) const {
    return undirected ? "neighbors" : direction == Direction::out ? "out" : "in";
  }
};

/// Loads a preset by name, or a TOML file. Throws Error, naming the line of a bad key or value.
EndpointConfig load_endpoint_config(const std::string& preset_or_path);

}  // namespace wormpath
