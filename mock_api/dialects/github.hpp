// Imitates GitHub's API, which has numbered pages with Link headers, ETags and GraphQL, and reports
// a rate limit with status 403, or in GraphQL with status 200 and an error in the body.
#pragma once

#include <fmt/core.h>

#include <algorithm>

#include "mock_api/dialect.hpp"
#include "mock_api/dialects/github_graphql.hpp"
#include "mock_api/text.hpp"

namespace wormpath::mock {

class GitHub : public Dialect {
 public:
  /// The graph's node 7 has the login "u7".
  static constexpr Traits traits{
      .conventions = {.prefix = "u", .ignore_case = true}, .etag = true, .announces_limits = true};
  using Dialect::Dialect;

  std::string id(Account account) const override {
    return std::to_string(first_id + network_.serial(account));
  }
  std::optional<Account> by_id(std::string_view text) const override {
    return by_number(text, first_id);
  }

  std::optional<Reply> check_access(const Request& request) const override {
    if (request.header("User-Agent").empty()) {
      return Reply{403,
                   {{"Content-Type", "text/plain"}},
                   "Request forbidden by administrative rules. "
                   "Please make sure your request has a User-Agent header."};
    }
    if (has_token(request, {"bearer", "token"})) return std::nullopt;
    return error(401, "message", "Bad credentials");
  }

  bool is_graphql(const Request& request) const override {
    return request.method == "POST" && request.path == "/graphql" && !has(Quirk::rest_only);
  }

  bool uses_search_quota(const Request& request) const override {
    return request.path == "/search/users";
  }

  Reply over_limit(const Request& request) const override {
    if (!is_graphql(request)) return error(403, "message", "API rate limit exceeded");
    return {.body = R"({"errors":[{"type":"RATE_LIMITED","message":"API rate limit exceeded"}]})"};
  }

  std::optional<Reply> secondary_limit() const override {
    return error(403, "message",
                 "You have exceeded a secondary rate limit. "
                 "Please wait a few minutes before you try again.");
  }

  Fields quota_headers(const Quota& quota, const Request& request) const override {
    return {{"x-ratelimit-limit", std::to_string(quota.rate.requests)},
            {"x-ratelimit-remaining", std::to_string(quota.remaining)},
            {"x-ratelimit-used", std::to_string(quota.rate.requests - quota.remaining)},
            {"x-ratelimit-resource", is_graphql(request)          ? "graphql"
                                     : uses_search_quota(request) ? "search"
                                                                  : "core"},
            {"x-ratelimit-reset", std::to_string(seconds_until(quota.reset, TimePoint()))}};
  }

  bool not_modified_is_free(const Request& request) const override {
    return !request.header("Authorization").empty();
  }

  Reply serve(const Request& request) const override {
    if (is_graphql(request)) {
      if (request.header("Authorization").empty())
        return error(401, "message", "This endpoint requires you to be authenticated.");
      return GitHubQuery(network_, options_, first_id).answer(request.body);
    }
    if (uses_search_quota(request)) {
      const auto item = [&](Account hit) { return '{' + identity(hit) + '}'; };
      return {.body = object({member(
                  "items", search_hits(request.param("q"), request.param("per_page"), item))})};
    }
    // This answers /users/A/following/B, which tests whether A follows B.
    if (auto reply = check_follow(request, "/users/")) return std::move(*reply);
    if (request.path == "/users") return list_users(request);
    if (const auto login = match(request, "/orgs/*/public_members")) {
      // An organization's members are its followers.
      const auto account = network_.by_handle(*login);
      if (account && network_.state(*account).bystander)
        return list(request, *account, Direction::in);
    }
    if (const auto account = subject(request, "/following")) {
      return list(request, *account, Direction::out);
    }
    if (const auto account = subject(request, "/followers")) {
      return list(request, *account, Direction::in);
    }
    if (const auto account = subject(request, "")) {
      const auto count = [&](Direction direction) {
        return network_.state(*account).hidden ? 0 : network_.count(*account, direction);
      };
      return {.body = fmt::format(R"({{{},"followers":{},"following":{},"name":{}}})",
                                  identity(*account), count(Direction::in), count(Direction::out),
                                  quote(network_.display_name(*account)))};
    }
    return error(404, "message", "Not Found");
  }

 private:
  /// An account's id is this plus its serial, a stable number that Network gives it.
  static constexpr std::uint64_t first_id = 5'000'001;

  /// Finds the account in a path that is /users/LOGIN or /user/ID followed by `rest`.
  std::optional<Account> subject(const Request& request, const std::string& rest) const {
    if (const auto login = match(request, "/users/*" + rest)) return network_.by_handle(*login);
    if (const auto number = match(request, "/user/*" + rest)) return by_id(*number);
    return std::nullopt;
  }

  /// Returns the JSON members that identify the account. On GitHub, a bystander is an organization.
  std::string identity(Account account) const {
    return fmt::format(R"("login":{0},"id":{1},"node_id":"U_{1}","type":"{2}")",
                       quote(name(account)), id(account),
                       network_.state(account).bystander ? "Organization" : "User");
  }

  /// Lists the accounts whose id is above the parameter `since`.
  Reply list_users(const Request& request) const {
    const std::uint64_t since = to_number(request.param("since")).value_or(0);
    const std::uint64_t size = page_size(request.param("per_page"), 30, 100, options_);
    std::vector<std::string> users;
    for (const Node node : network_.directory_from(std::max(since + 1, first_id) - first_id)) {
      if (users.size() == size) break;
      if (!network_.state(node).gone) users.push_back('{' + identity(node) + '}');
    }
    return {.body = '[' + join(users) + ']'};
  }

  Reply list(const Request& request, Account account, Direction direction) const {
    if (network_.state(account).failing) return failure();
    if (network_.state(account).hidden) return {.body = "[]"};

    const List entries = network_.list(account, direction);
    // A page has 30 entries by default, and at most 100.
    const std::uint64_t size = page_size(request.param("per_page"), 30, 100, options_);
    const auto number = std::max<std::uint64_t>(to_number(request.param("page")).value_or(1), 1);
    // With empty pages, only every second page number holds entries.
    const std::uint64_t stride = has(Quirk::empty_pages) ? 2 : 1;
    // Some quirks add an empty "trailing" page after the last entries.
    const std::uint64_t last =
        (entries.size() + size - 1) / size * stride + (has_trailing_page(options_) ? 1 : 0);
    Page page;
    if (number % stride == 0) page.accounts = numbered_page(entries, number / stride, size);
    if (has(Quirk::stuck_cursor) && number > stride) {
      page.next = number;
    } else if (number < last) {
      page.next = number + 1;
    }

    const std::string per_page = request.has_param("per_page")
                                     ? "per_page=" + url_escape(request.param("per_page")) + '&'
                                     : "";
    const auto link = [&](std::uint64_t to, std::string_view relation) {
      return fmt::format(R"(<{}/user/{}/{}?{}page={}>; rel="{}")", origin(request), id(account),
                         direction == Direction::out ? "following" : "followers", per_page, to,
                         relation);
    };
    const std::string links =
        join({number > 1 ? link(number - 1, "prev") : "", page.next ? link(*page.next, "next") : "",
              number < last ? link(last, "last") : "", number > 1 ? link(1, "first") : ""},
             ", ");
    Reply reply{.body = array(page, [&](Account other) { return '{' + identity(other) + '}'; })};
    if (!links.empty()) reply.headers.emplace_back("Link", links);
    return reply;
  }
};

}  // namespace wormpath::mock
