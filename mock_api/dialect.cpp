#include "mock_api/dialect.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mock_api/dialects/bluesky.hpp"
#include "mock_api/dialects/gitea.hpp"
#include "mock_api/dialects/github.hpp"
#include "mock_api/dialects/mastodon.hpp"
#include "mock_api/dialects/mediawiki.hpp"
#include "mock_api/dialects/native.hpp"
#include "mock_api/dialects/steam.hpp"
#include "mock_api/text.hpp"

namespace wormpath::mock {
namespace {

template <typename Kind>
DialectKind kind(std::string_view name) {
  return {name, Kind::traits,
          [](const Network& network, const Options& options) -> std::unique_ptr<Dialect> {
            return std::make_unique<Kind>(network, options);
          }};
}

}  // namespace

const DialectKind& find_dialect(std::string_view name) {
  static const std::vector<DialectKind> dialect_kinds{
      kind<Native>("mock"),   kind<Bluesky>("bluesky"), kind<Mastodon>("mastodon"),
      kind<GitHub>("github"), kind<Gitea>("gitea"),     kind<MediaWiki>("mediawiki"),
      kind<Steam>("steam")};
  std::string names;
  for (const DialectKind& candidate : dialect_kinds) {
    if (candidate.name == name) return candidate;
    names.append(names.empty() ? "" : ", ").append(candidate.name);
  }
  throw Error(fmt::format("--dialect: {} is not one of {}", quote(name), names));
}

std::optional<Reply> Dialect::check_access(const Request& request) const {
  if (has_token(request, {"bearer"})) return std::nullopt;
  Reply reply = error(401, "error", "The access token is invalid");
  reply.headers.emplace_back("WWW-Authenticate", "Bearer");
  return reply;
}

Reply Dialect::over_limit(const Request& /*request*/) const {
  return error(429, "error", "Too many requests");
}

std::optional<Reply> Dialect::overload(const Request& /*request*/) const {
  return error(200, "error", "overloaded");
}

bool Dialect::has_token(const Request& request,
                        std::initializer_list<std::string_view> schemes) const {
  if (options_.token.empty()) return true;
  const std::string header = request.header("Authorization");
  const std::size_t space = header.find(' ');
  if (space == std::string::npos || header.substr(space + 1) != options_.token) return false;
  return std::find(schemes.begin(), schemes.end(), lower_case(header.substr(0, space))) !=
         schemes.end();
}

std::string Dialect::member(std::string_view name, std::string_view json) {
  return quote(name).append(":").append(json);
}

std::string Dialect::join(const std::vector<std::string>& parts, std::string_view comma) {
  std::string result;
  for (const std::string& part : parts) {
    if (!result.empty() && !part.empty()) result += comma;
    result += part;
  }
  return result;
}

std::string Dialect::object(const std::vector<std::string>& members) {
  return '{' + join(members) + '}';
}

Reply Dialect::error(int status, std::string_view key, std::string_view text) {
  return {.status = status, .body = object({member(key, quote(text))})};
}

Reply Dialect::html(int status, std::string_view title, std::string_view text) {
  return {status,
          {{"Content-Type", "text/html"}},
          fmt::format("<html><head><title>{0}</title></head><body><h1>{0}</h1>{1}</body></html>",
                      title, text)};
}

std::optional<std::string> Dialect::match(const Request& request, std::string_view pattern) {
  const std::string_view before = pattern.substr(0, pattern.find('*'));
  const std::string_view after = pattern.substr(before.size() + 1);
  std::string_view path = request.path;
  if (path.size() <= before.size() + after.size() || !path.starts_with(before) ||
      !path.ends_with(after)) {
    return std::nullopt;
  }
  path.remove_prefix(before.size());
  path.remove_suffix(after.size());
  if (path.find('/') != std::string_view::npos) return std::nullopt;
  return url_unescape(path);
}

std::optional<Reply> Dialect::check_follow(const Request& request, std::string_view prefix) const {
  if (!request.path.starts_with(prefix) || has(Quirk::lists_only)) return std::nullopt;
  const std::vector<std::string> parts = split(request.path.substr(prefix.size()), '/');
  if (parts.size() != 3 || parts[1] != "following") return std::nullopt;
  const auto from = network_.by_handle(url_unescape(parts[0]));
  const auto to = network_.by_handle(url_unescape(parts[2]));
  if (from && to && !network_.state(*from).hidden && network_.follows(*from, *to))
    return Reply{204};
  return error(404, "message", "Not Found");
}

std::string Dialect::origin(const Request& request) {
  const bool secure = request.header("X-Forwarded-Proto") == "https";
  return (secure ? "https://" : "http://") + request.header("Host");
}

std::optional<Account> Dialect::by_number(std::string_view id, std::uint64_t base) const {
  const auto number = to_number(id);
  return number && *number >= base ? network_.by_serial(*number - base) : std::nullopt;
}

}  // namespace wormpath::mock
