// Imitates Gitea's API, which has numbered pages with a total and no Link header, and redirects
// from former names.
#pragma once

#include <fmt/core.h>

#include <algorithm>

#include "mock_api/dialect.hpp"
#include "mock_api/text.hpp"

namespace wormpath::mock {

class Gitea : public Dialect {
 public:
  /// The graph's node 7 has the login "u7".
  static constexpr Traits traits{.conventions = {.prefix = "u", .ignore_case = true}};
  using Dialect::Dialect;

  std::string id(Account account) const override {
    return std::to_string(first_id + network_.serial(account));
  }
  std::optional<Account> by_id(std::string_view text) const override {
    return by_number(text, first_id);
  }

  std::optional<Reply> check_access(const Request& request) const override {
    if (has_token(request, {"token"})) return std::nullopt;
    return error(401, "message", "token is required");
  }

  Reply serve(const Request& request) const override {
    // This answers /users/A/following/B, which tests whether A follows B.
    if (auto reply = check_follow(request, "/api/v1/users/")) return std::move(*reply);
    if (request.path == "/api/v1/users/search" && !request.has_param("uid") &&
        !request.has_param("q"))
      return list_users(request);
    if (request.path == "/api/v1/users/search" && request.has_param("q")) {
      const std::string hits = search_hits(request.param("q"), request.param("limit"),
                                           [&](Account hit) { return view(hit); });
      return {.body = object({member("ok", "true"), member("data", hits)})};
    }
    if (request.path == "/api/v1/users/search") {
      const auto account = by_id(request.param("uid"));
      const bool is_found = account && is_shown(*account) && !network_.state(*account).bystander;
      return {.body = fmt::format(R"({{"ok":true,"data":[{}]}})", is_found ? view(*account) : "")};
    }
    if (const auto login = match(request, "/api/v1/orgs/*")) {
      const auto account = network_.by_handle(*login);
      // On Gitea, a bystander is an organization.
      if (!account || !network_.state(*account).bystander) return not_found();
      return {.body = object({member("id", id(*account)), member("name", quote(name(*account)))})};
    }
    for (const std::string rest : {"", "/following", "/followers"}) {
      const auto login = match(request, "/api/v1/users/*" + rest);
      if (!login) continue;
      const auto account = network_.by_handle(*login);
      if (!account) return redirect(request, *login, rest);
      if (!is_shown(*account)) break;
      if (rest.empty()) return {.body = view(*account)};
      return list(request, *account, rest == "/following" ? Direction::out : Direction::in);
    }
    return not_found();
  }

 private:
  /// An account's id is this plus its serial, a stable number that Network gives it.
  static constexpr std::uint64_t first_id = 1001;

  static Reply not_found() { return error(404, "message", "The target couldn't be found."); }

  /// Gitea answers 404 both for an account whose lists are private (`hidden`) and for one that no
  /// list shows (`unlisted`).
  bool is_shown(Account account) const {
    return !network_.state(account).hidden && !network_.state(account).unlisted;
  }

  Reply redirect(const Request& request, const std::string& login, const std::string& rest) const {
    const auto account = network_.by_former_handle(login);
    if (!account) return not_found();
    const std::size_t query = std::min(request.target.find('?'), request.target.size());
    return {307,
            {{"Location", fmt::format("/api/v1/users/{}{}{}", url_escape(name(*account)), rest,
                                      request.target.substr(query))}}};
  }

  /// Returns the account's JSON, for a profile or a list entry.
  std::string view(Account account) const {
    return fmt::format(
        R"({{"id":{},"login":{},"full_name":{},"followers_count":{},"following_count":{}}})",
        id(account), quote(name(account)), quote(network_.display_name(account)),
        network_.count(account, Direction::in), network_.count(account, Direction::out));
  }

  Reply list_users(const Request& request) const {
    List users{network_.directory()};
    std::erase_if(users.nodes, [&](Node node) {
      return !is_shown(node) || network_.state(node).gone || network_.state(node).bystander;
    });
    const auto number = std::max<std::uint64_t>(to_number(request.param("page")).value_or(1), 1);
    const Page page{
        numbered_page(users, number, page_size(request.param("limit"), 30, 50, options_))};
    return {200,
            {{"X-Total-Count", std::to_string(users.size())}},
            object({member("ok", "true"),
                    member("data", array(page, [&](Account user) { return view(user); }))})};
  }

  Reply list(const Request& request, Account account, Direction direction) const {
    if (network_.state(account).failing) return failure();
    const auto number = std::max<std::uint64_t>(to_number(request.param("page")).value_or(1), 1);
    const List entries = network_.list(account, direction);
    // A list that is cut short on purpose still announces its full length.
    const std::uint64_t total =
        network_.state(account).short_list ? network_.count(account, direction) : entries.size();
    // A page has 30 entries by default, and at most 50.
    const Page page{
        numbered_page(entries, number, page_size(request.param("limit"), 30, 50, options_))};
    return {200, {{"X-Total-Count", std::to_string(total)}}, array(page, [&](Account other) {
              return view(other);
            })};
  }
};

}  // namespace wormpath::mock
