#include "endpoint/endpoint.hpp"

#include <fmt/format.h>

#include "endpoint/batch_reply.hpp"
#include "endpoint/json_repair.hpp"
#include "endpoint/listing.hpp"
#include "endpoint/reply_reader.hpp"
#include "endpoint/request_builder.hpp"

namespace wormpath {
namespace {

EndpointConfig config_of_part(EndpointConfig config) {
  const ListBatchConfig& batch = config.batch;
  if (batch.reuses_list_request()) return config;
  config.node.id = batch.id.value_or(config.node.id);
  if (batch.name) config.node.name = batch.name;
  config.node.subject = config.node.redirected_to = std::nullopt;
  config.node.items_optional = true;
  config.rules = batch.node_rules;
  for (std::size_t i = 0; i < 2; ++i) {
    config.lists[i].items = batch.lists[i].items.value_or("");
    config.lists[i].count = batch.lists[i].count;
    if (batch.id) config.lists[i].id = config.lists[i].name = std::nullopt;
  }
  return config;
}

/// Keeps a damaged cursor or redirect target from being used.
void reject_damage(Reply& reply, const Question& question) {
  const bool has_damaged_cursor = reply.page.next && is_damaged(*reply.page.next);
  if (is_damaged(reply.redirected_to) || (has_damaged_cursor && question.is_in_list_batch())) {
    reply = {.kind = Reply::Kind::rejected,
             .problem = "an id or a cursor is not valid text",
             .status = reply.status};
  } else if (has_damaged_cursor) {
    reply.page.next.reset();
    reply.page.paging_error = "the cursor is not valid text";
  }
}

std::vector<Reply> read_list_batch_reply(const Endpoint& endpoint,
                                         std::span<const Question> questions,
                                         const Response& response, const std::string& url) {
  std::vector<Reply> replies = read_batch_reply(endpoint, questions, response);
  if (replies.front().kind != Reply::Kind::config_mismatch ||
      !endpoint.config().batch.reuses_list_request())
    return replies;
  // A batch has no parts if none of its names leads to a node, as with redirects that loop. That is
  // no fault of the configuration, and each name's own request will say what it is.
  const Question single{.direction = questions.front().direction};
  if (read_reply(endpoint, {&single, 1}, response, url).front().kind == Reply::Kind::gone)
    replies.assign(questions.size(), {.kind = Reply::Kind::rejected, .status = response.status});
  return replies;
}

}  // namespace

Url parse_base_url(const std::string& text) {
  if (text.empty())
    throw Error(ErrorKind::configuration,
                "the API has no address; give $(base_url), or base_url in its file");
  if (text.find('@') != text.npos) {
    throw Error(
        ErrorKind::configuration,
        "the base URL must not hold a user name or password; use [auth] and WORMPATH_TOKEN");
  }
  if (text.find_first_of("?#") != text.npos) {
    throw Error(ErrorKind::configuration,
                "the base URL must not have a query or fragment: only scheme, host, port and path");
  }
  auto url = parse_url(text);
  if (!url) {
    throw Error(
        ErrorKind::configuration,
        fmt::format("{} is not an http or https address; write it as https://host[:port][/prefix]",
                    excerpt(text)));
  }
  while (url->target.ends_with('/')) url->target.pop_back();
  return *url;
}

Endpoint::Endpoint(EndpointConfig config, std::string_view token)
    : config_(std::move(config)),
      part_config_(config_of_part(config_)),
      base_(parse_base_url(config_.base_url)),
      credentials_(config_.auth.style, config_.auth.name, config_.auth.prefix, token),
      names_(config_, base_) {}

std::string Endpoint::identity() const {
  std::string identity = base_.text();
  for (const ListConfig& list : config_.lists) {
    if (!list.url.empty()) identity += " " + list.url + list.body;
    if (list.id) identity += " id=" + *list.id;
  }
  identity += " node.id=" + config_.node.id;
  if (config_.paging.is_numbered()) {
    identity += " paging.first=" + std::to_string(config_.paging.first_number());
  }
  return identity;
}

bool Endpoint::lists_go_by_name() const {
  return (config_.lists[0].url + config_.lists[0].body).find("{name}") != std::string::npos;
}

bool Endpoint::may_mistake_owner(const Question& question) const {
  return lists_go_by_name() &&
         (question.by_name || config_.list(question.direction).by_id_url.empty());
}

bool Endpoint::can_look_up(const Profile& node) const {
  return !(node.name.empty() ? config_.names.lookup_by_id_url : config_.names.lookup_url).empty();
}

std::string Endpoint::profile_url(const Profile& node) const {
  std::string url = config_.names.profile_url;
  const bool is_elsewhere =
      !url.starts_with('/') && is_other_server(base_, config_.names.profile_base_url);
  if (url.empty() || is_elsewhere || (node.name.empty() && url.find("{name}") != url.npos))
    return "";
  const auto encode = [](const std::string& text) {
    return replace_all(replace_all(percent_encode(text), "%3A", ":"), "%40", "@");
  };
  url = replace_all(replace_all(url, "{id}", encode(node.id)), "{name}", encode(node.name));
  return url.starts_with('/') ? base_.text() + url : url;
}

Request Endpoint::request_for(std::span<const Question> questions) const {
  if (!questions.empty() && questions.front().listing != nullptr)
    return listing_request(*this, questions.front());
  return RequestBuilder(config_, base_, credentials_).request_for(questions);
}

std::vector<Reply> Endpoint::read(std::span<const Question> questions, const Response& response,
                                  const std::string& url) const {
  const Question& first = questions.front();
  if (first.listing != nullptr) {
    Reply reply = read_listing_reply(*this, first, response, url);
    reject_damage(reply, first);
    return {std::move(reply)};
  }
  std::vector<Reply> replies = first.is_in_list_batch()
                                   ? read_list_batch_reply(*this, questions, response, url)
                                   : read_reply(*this, questions, response, url);
  for (Reply& each : replies) reject_damage(each, first);
  // A reply may not name the list's owner, but an HTTP redirect to another id still shows that the
  // list is another node's.
  Reply& reply = replies.front();
  if (first.kind == Question::Kind::page && reply.kind == Reply::Kind::good && !reply.subject &&
      first.cursor.empty()) {
    const auto id = RequestBuilder(config_, base_, credentials_).id_in(url, first.direction);
    if (id && names_.fold_id(*id) != first.node.id) reply.subject = Profile{names_.fold_id(*id)};
  }
  return replies;
}

Reply Endpoint::read_part(const Question& question, std::string part) const {
  return read_batch_part(*this, part_config_, question.direction, std::move(part));
}

}  // namespace wormpath
