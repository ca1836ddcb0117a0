#include "endpoint/endpoint.hpp"

#include <fmt/format.h>

#include "endpoint/json.hpp"

namespace wormpath {
namespace {

Url parse_base_url(const std::string& text) {
  if (text.empty()) throw Error(ErrorKind::configuration, "the API has no address; give $(base_url), or base_url in its file");
  if (text.find('@') != text.npos) {
    throw Error(ErrorKind::configuration, 
        "the base URL must not hold a user name or password; use [auth] and WORMPATH_TOKEN");
  }
  if (text.find_first_of("?#") != text.npos) {
    throw Error(ErrorKind::configuration, "the base URL must not have a query or fragment: only scheme, host, port and path");
  }
  auto url = parse_url(text);
  if (!url) {
    throw Error(ErrorKind::configuration, 
        fmt::format("{} is not an http or https address; write it as https://host[:port][/prefix]",
                    excerpt(text)));
  }
  while (url->target.ends_with('/')) url->target.pop_back();
  return *url;
}

}  // namespace

Endpoint::Endpoint(EndpointConfig config, std::string_view token)
    : config_(std::move(config)),
      base_(parse_base_url(config_.base_url)),
      credentials_(config_.auth.style, config_.auth.name, config_.auth.prefix, token),
      names_(config_, base_.host) {}

std::string Endpoint::identity() const {
  std::string identity = base_.text();
  for (const ListConfig& list : config_.lists) {
    if (!list.url.empty()) identity += " " + list.url;
  }
  identity += " node.id=" + config_.node.id;
  if (config_.paging.style == PagingStyle::page || config_.paging.style == PagingStyle::offset) {
    identity += " paging.first=" + std::to_string(config_.paging.first_number());
  }
  return identity;
}

bool Endpoint::lists_go_by_name() const {
  return config_.lists[0].url.find("{name}") != std::string::npos;
}

std::string Endpoint::expand(const std::string& url_template, const Profile& node) const {
  // Encoded text holds no braces, so one field cannot smuggle in another.
  std::string path = replace_all(url_template, "{page_size}", std::to_string(config_.paging.size));
  path = replace_all(path, "{id}", percent_encode(node.id));
  return base_.text() + replace_all(path, "{name}", percent_encode(node.name));
}

std::string Endpoint::list_url(const Profile& node, Direction direction,
                               const std::string& cursor) const {
  const PagingConfig& paging = config_.paging;
  std::string url = expand(config_.list(direction).url, node);
  if (cursor.empty()) {
    const bool numbered = paging.style == PagingStyle::page || paging.style == PagingStyle::offset;
    const auto first =
        numbered ? std::optional(std::to_string(paging.first_number())) : paging.first;
    return first && !paging.parameter.empty() ? with_parameter(url, paging.parameter, *first) : url;
  }
  const std::string position = credentials_.reveal(cursor);
  if (paging.style == PagingStyle::link || paging.style == PagingStyle::next_url) {
    return base_.origin + (position.starts_with('/') ? "" : "/") + position;
  }
  if (paging.style == PagingStyle::page)
    return with_parameter(url, paging.parameter, position.substr(0, position.find(' ')));
  if (paging.style != PagingStyle::continuation)
    return with_parameter(url, paging.parameter, position);
  const Json members = parse_json(position).value.value_or(Json::object());
  for (const auto& member : members.items()) {
    url = with_parameter(url, member.key(), scalar_text(&member.value()).value_or(""));
  }
  return url;
}

std::string Endpoint::lookup_url(const Profile& node) const {
  const NamesConfig& names = config_.names;
  if (!node.id.empty() && !names.lookup_by_id_url.empty())
    return expand(names.lookup_by_id_url, node);
  return node.name.empty() || names.lookup_url.empty() ? "" : expand(names.lookup_url, node);
}

}  // namespace wormpath
