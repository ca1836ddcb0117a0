#include "endpoint/rules.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace wormpath {
namespace {

using Kind = Reply::Kind;

bool is_success(int status) {
  return status >= 200 && status < 300;
}

bool body_contains(const Response& response, std::string_view lower_case_text) {
  return ascii_lowercase(response.body).find(lower_case_text) != std::string::npos;
}

bool matches(const ReplyRule& rule, const Response& response, const Json* body) {
  if (!rule.statuses.empty() && std::ranges::count(rule.statuses, response.status) == 0)
    return false;
  if (!rule.body_contains.empty() && !body_contains(response, rule.body_contains)) return false;
  if ((rule.has || rule.lacks) && body == nullptr) return false;
  if (rule.lacks && json_at(*body, *rule.lacks) != nullptr) return false;
  if (!rule.has) return true;
  const Json* value = json_at(*body, *rule.has);
  return value != nullptr && !value->is_null() &&
         (!rule.equals || scalar_text(value) == rule.equals) &&
         (!rule.differs_from || scalar_text(value) != rule.differs_from);
}

Kind kind_of(RuleMeaning meaning) {
  switch (meaning) {
    case RuleMeaning::gone: return Kind::gone;
    case RuleMeaning::hidden: return Kind::hidden;
    case RuleMeaning::hidden_or_bad_key: return Kind::hidden_or_bad_key;
    case RuleMeaning::rate_limited: return Kind::rate_limited;
    case RuleMeaning::retry: return Kind::transient;
    case RuleMeaning::too_heavy: return Kind::too_heavy;
    case RuleMeaning::rejected: return Kind::rejected;
    case RuleMeaning::fatal: break;
  }
  return Kind::fatal;
}

bool is_disguised_rate_limit(const Response& response) {
  const LimitHints hints = read_limit_headers(response.headers, {});
  return hints.retry_after || hints.exhausted() || body_contains(response, "rate limit") ||
         body_contains(response, "too many requests");
}

Kind conventional_kind(const Response& response) {
  switch (response.status) {
    case 304: return Kind::not_modified;
    case 401:
    case 407: return Kind::fatal;
    case 403: return is_disguised_rate_limit(response) ? Kind::rate_limited : Kind::fatal;
    case 404:
    case 410: return Kind::gone;
    case 501: return Kind::rejected;
    case 202:
    case 408:
    case 425: return Kind::transient;
    case 429: return Kind::rate_limited;
    default: break;
  }
  if (is_success(response.status)) return Kind::good;
  return response.status >= 500 ? Kind::transient : Kind::rejected;
}

/// Returns the words of a web page, without its tags, styles and scripts.
std::string visible_text(std::string_view html) {
  const std::string lower = ascii_lowercase(html);
  std::string text;
  for (std::size_t at = 0; at < html.size(); ++at) {
    const bool is_tag = html[at] == '<';
    if (is_tag) {
      const std::string_view rest = std::string_view(lower).substr(at);
      if (rest.starts_with("<style")) at = lower.find("</style", at);
      if (rest.starts_with("<script")) at = lower.find("</script", at);
      at = std::min(lower.find('>', at), html.size());
    }
    if (!is_tag && !trim(html.substr(at, 1)).empty()) {
      text += html[at];
    } else if (!text.empty() && text.back() != ' ') {
      text += ' ';
    }
  }
  return std::string(trim(text));
}

}  // namespace

Reply classify(const Response& response, const Json* body, const std::vector<ReplyRule>& rules) {
  for (const ReplyRule& rule : rules) {
    if (matches(rule, response, body))
      return {.kind = kind_of(rule.meaning),
              .wait = rule.wait,
              .classified_by_body = rule.has || rule.lacks || !rule.body_contains.empty()};
  }
  Reply reply{.kind = conventional_kind(response)};
  if (reply.kind == Kind::rate_limited && response.status == 403)
    reply.wait = std::chrono::seconds(1);
  reply.forbidden = reply.kind == Kind::fatal && response.status == 403;
  return reply;
}

std::string describe_response(const Response& response, const Credentials& credentials) {
  // The token is removed first, so that no cut can leave a part of it.
  constexpr std::size_t searched_bytes = 65536;
  std::string body = credentials.conceal(trim(response.body).substr(0, searched_bytes));
  if (const std::string words = body.starts_with('<') ? visible_text(body) : ""; !words.empty())
    body = words;
  return fmt::format("HTTP {}{}", response.status, body.empty() ? "" : " " + excerpt(body, 160));
}

}  // namespace wormpath
