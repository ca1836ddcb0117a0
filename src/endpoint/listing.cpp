#include "endpoint/listing.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <regex>
#include <vector>

#include "endpoint/json_repair.hpp"
#include "endpoint/reply_reader.hpp"
#include "endpoint/request_builder.hpp"
#include "endpoint/rules.hpp"
#include "graph/id_table.hpp"
#include "text/pasted.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

/// Starts a Listing on the API's own server. The settings about a list's owner are left out.
Listing plain_listing(const Endpoint& endpoint, const std::string& table, const ListConfig& list) {
  Listing listing{endpoint.config(), endpoint.base(), table};
  EndpointConfig& config = listing.config;
  const std::string count = config.lists[0].count;
  config.lists[0] = list;
  config.lists[0].count = count;
  config.node.subject = config.node.redirected_to = std::nullopt;
  config.node.items_optional = config.node.single_items = false;
  std::erase_if(config.rules, [](const ReplyRule& rule) {
    return !rule.scopes.empty() || rule.meaning == RuleMeaning::gone ||
           rule.meaning == RuleMeaning::hidden || rule.meaning == RuleMeaning::hidden_or_bad_key;
  });
  return listing;
}

/// Makes the pointers that describe a node apply to an item that has the node at `member`.
void nest_node_pointers(EndpointConfig& config, const std::string& member) {
  NodeConfig& node = config.node;
  node.id.insert(0, member);
  for (OptionalPointer* pointer :
       {&node.name, &node.display_name, &node.hides_lists, &node.is_redirect}) {
    if (*pointer) (*pointer)->insert(0, member);
  }
  for (auto* conditions : {&node.discreet, &node.bystanders}) {
    for (JsonCondition& condition : *conditions) condition.has.insert(0, member);
  }
  for (ListConfig& list : config.lists) {
    if (!list.count.empty()) list.count.insert(0, member);
  }
  // A successor is read by the same pointers as its item, which no longer fit it. Without the
  // successor, counts would make the account pass for one that has not moved.
  if (member.empty() || !node.moved_to) return;
  node.moved_to.reset();
  for (ListConfig& list : config.lists) list.count.clear();
}

std::string text_at(const Json& body, const OptionalPointer& pointer) {
  const std::string text = pointer ? scalar_text(json_at(body, *pointer)).value_or("") : "";
  return text.size() > max_id_bytes || is_damaged(text) ? "" : text;
}

Reply read_list_lookup(const Endpoint& endpoint, const Listing& listing, const Response& response) {
  const std::optional<Json> body = parse_noisy_json(response.body).value;
  Reply reply = classify(response, body ? &*body : nullptr, listing.config.rules);
  reply.status = response.status;
  if (reply.kind == Reply::Kind::good && body) reply.list = text_at(*body, listing.list);
  if (!reply.list.empty()) return reply;
  if (reply.kind == Reply::Kind::good)
    reply.kind = body ? Reply::Kind::gone : Reply::Kind::transient;
  reply.problem = describe_response(response, endpoint.credentials());
  return reply;
}

}  // namespace

Listing directory_listing(const Endpoint& endpoint) {
  const AccountsConfig& accounts = endpoint.config().accounts;
  const std::string url =
      replace_all(replace_all(accounts.url, "{number}", "{id}"), "{page}", "{id}");
  Listing listing =
      plain_listing(endpoint, "accounts", {.url = url, .items = accounts.items, .id = accounts.id});
  listing.config.paging = {.size = accounts.size,
                           .next = accounts.last_number,
                           .more = accounts.more,
                           .total = accounts.total,
                           .total_header = accounts.total_header};
  // A directory may describe accounts too briefly to show who asks not to be named.
  listing.config.node.discreet.clear();
  if (accounts.base_url.empty()) return listing;
  listing.base = parse_base_url(accounts.base_url);
  listing.is_on_other_host = listing.base.origin != endpoint.base().origin;
  return listing;
}

GroupAddress read_group_address(const Endpoint& endpoint, const std::string& text) {
  const EndpointConfig& config = endpoint.config();
  const auto refuse = [&](const std::string& why) {
    return Error(ErrorKind::usage, fmt::format("{} {}", excerpt(text, 120), why));
  };
  if (config.groups.empty()) {
    throw refuse(fmt::format(
        "cannot be read as a group, because {} has no lists of people; give the names in a file",
        config.name));
  }
  const bool is_text = text.size() <= max_id_bytes && valid_utf8_prefix(text) == text.size();
  const std::string address =
      is_text ? normalize_pasted_name(std::string(trim_blanks(trim(text)))) : "";
  std::vector<std::string> examples;
  for (const GroupConfig& kind : config.groups) {
    examples.push_back(fmt::format("{} ({})", kind.example, kind.name));
    std::smatch match;
    if (!std::regex_search(address, match, std::regex(kind.pattern, std::regex::icase))) continue;
    if (endpoint.names().is_on_other_site(address)) {
      throw refuse(
          fmt::format("is on another site than this API, which is at {}; choose that "
                      "site's API and base URL, or give the names in a file",
                      endpoint.base().host));
    }
    return {&kind, percent_decode(match.str(1)), percent_decode(match.str(2))};
  }
  throw refuse(
      fmt::format("is not the address of a group on {}; write it as {}, or give the "
                  "names in a file",
                  config.name, fmt::join(examples, " or ")));
}

Listing group_lookup(const Endpoint& endpoint, const GroupAddress& address) {
  const GroupConfig& kind = *address.kind;
  Listing listing =
      plain_listing(endpoint, "groups",
                    {.url = replace_all(kind.lookup_url, "{key}", percent_encode(address.key))});
  listing.config.paging = {};
  listing.title = kind.title;
  listing.list = kind.lookup_at;
  return listing;
}

Listing group_listing(const Endpoint& endpoint, const GroupAddress& address,
                      const std::string& list) {
  const GroupConfig& kind = *address.kind;
  const std::string url = replace_all(replace_all(kind.url, "{key}", percent_encode(address.key)),
                                      "{list}", percent_encode(list));
  Listing listing = plain_listing(endpoint, "groups", {.url = url, .items = kind.items});
  nest_node_pointers(listing.config, kind.member);
  if (kind.lookup_url.empty()) listing.title = kind.title;
  return listing;
}

Request listing_request(const Endpoint& endpoint, const Question& question) {
  const Listing& listing = *question.listing;
  Request request = RequestBuilder(listing.config, listing.base, endpoint.credentials())
                        .request_for({&question, 1});
  request.is_for_other_host = listing.is_on_other_host;
  if (listing.is_on_other_host) request.charge.bucket = other_host_bucket;
  return request;
}

Reply read_listing_reply(const Endpoint& endpoint, const Question& question,
                         const Response& response, const std::string& url) {
  const Listing& listing = *question.listing;
  Reply reply = listing.list ? read_list_lookup(endpoint, listing, response)
                             : read_page_reply(endpoint, listing.config, question, response, url);
  if (reply.kind == Reply::Kind::not_modified || reply.kind == Reply::Kind::too_heavy)
    reply.kind = Reply::Kind::transient;
  const std::string list_table = listing.config.table_of(Direction::out) + ".";
  if (reply.kind == Reply::Kind::config_mismatch && reply.problem.starts_with(list_table))
    reply.problem.replace(0, list_table.size() - 1, listing.table);
  if (reply.kind == Reply::Kind::good && listing.title)
    reply.title = text_at(*parse_noisy_json(response.body).value, listing.title);
  return reply;
}

}  // namespace wormpath
