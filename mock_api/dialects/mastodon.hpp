// Imitates Mastodon's API, which pages only by Link headers, gives counts with each list entry, and
// shows a hidden list as empty.
#pragma once

#include <fmt/core.h>

#include "mock_api/dialect.hpp"
#include "mock_api/text.hpp"

namespace wormpath::mock {

class Mastodon : public Dialect {
 public:
  /// The graph's node 7 has the handle "u7".
  static constexpr Traits traits{.conventions = {.prefix = "u", .ignore_case = true},
                                 .announces_limits = true,
                                 .announced_window = Window::aligned};
  using Dialect::Dialect;

  std::string id(Account account) const override {
    return std::to_string(first_id + network_.serial(account));
  }
  std::optional<Account> by_id(std::string_view text) const override {
    return by_number(text, first_id);
  }

  Fields quota_headers(const Quota& quota, const Request& /*request*/) const override {
    return {{"X-RateLimit-Limit", std::to_string(quota.rate.requests)},
            {"X-RateLimit-Remaining", std::to_string(quota.remaining)},
            {"X-RateLimit-Reset", iso_date(quota.reset)}};
  }

  bool asks_for_later_page(const Request& request) const override {
    return request.has_param("max_id") || request.has_param("min_id") ||
           request.has_param("since_id") || request.has_param("page");
  }

  Reply serve(const Request& request) const override {
    if (request.path == "/api/v2/search") {
      const std::string hits = search_hits(request.param("q"), request.param("limit"),
                                           [&](Account hit) { return view(hit); });
      return {.body = object({member("accounts", hits), R"("statuses":[],"hashtags":[])"})};
    }
    if (request.path == "/api/v1/accounts") return show_many(request);
    if (request.path == "/api/v1/accounts/lookup") {
      const std::string acct = request.param("acct");
      return show(network_.by_handle(acct.substr(acct.starts_with('@') ? 1 : 0)));
    }
    if (const auto who = match(request, "/api/v1/accounts/*")) {
      return show(by_id(*who));
    }
    if (const auto who = match(request, "/api/v1/accounts/*/following")) {
      return list(request, by_id(*who), Direction::out);
    }
    if (const auto who = match(request, "/api/v1/accounts/*/followers")) {
      return list(request, by_id(*who), Direction::in);
    }
    return html(404, "Not Found");
  }

 private:
  /// An account's id is this plus its serial, a stable number that Network gives it.
  static constexpr std::uint64_t first_id = 109000000000000001;
  // Follow ids fall as a list goes on, and have nothing to do with account ids.
  static constexpr std::uint64_t newest_follow = 900'000'000'000;

  static Reply not_found() { return error(404, "error", "Record not found"); }

  /// Returns the account's JSON. On Mastodon, a bystander is a suspended account.
  std::string view(Account account) const {
    const std::string acct = name(account);
    return fmt::format(R"({{"id":"{}","username":{},"acct":{},"display_name":{},)"
                       R"("followers_count":{},)"
                       R"("following_count":{},"hide_collections":{}{}}})",
                       id(account), quote(acct.substr(0, acct.find('@'))), quote(acct),
                       quote(network_.display_name(account)),
                       network_.count(account, Direction::in),
                       network_.count(account, Direction::out), network_.state(account).hidden,
                       network_.state(account).bystander ? R"(,"suspended":true)" : "");
  }

  Reply show(std::optional<Account> account) const {
    return account ? Reply{.body = view(*account)} : not_found();
  }

  Reply show_many(const Request& request) const {
    std::vector<std::string> views;
    for (const auto& [key, value] : request.query) {
      const auto account = key == "id[]" ? by_id(value) : std::nullopt;
      if (account) views.push_back(view(*account));
    }
    return {.body = '[' + join(views) + ']'};
  }

  Reply list(const Request& request, std::optional<Account> account, Direction direction) const {
    if (!account) return not_found();
    if (network_.state(*account).failing) return failure();
    if (network_.state(*account).hidden || network_.state(*account).bystander)
      return {.body = "[]"};

    const std::uint64_t max_id = to_number(request.param("max_id")).value_or(newest_follow);
    const Position position = max_id < newest_follow ? newest_follow - max_id : 0;
    // A page has 40 entries by default, and at most 80.
    Page page = page_at(network_.list(*account, direction), position,
                        page_size(request.param("limit"), 40, 80, options_), options_,
                        AfterFullLastPage::empty_page);
    if (request.has_param("since_id")) page = {};  // A `prev` link finds nothing newer.

    const std::string limit =
        request.has_param("limit") ? "limit=" + url_escape(request.param("limit")) + '&' : "";
    const auto link = [&](std::string_view key, Position to, std::string_view relation) {
      return fmt::format(R"(<{}{}?{}{}={}>; rel="{}")", origin(request), request.path, limit, key,
                         newest_follow - to, relation);
    };
    const std::string links =
        join({page.next ? link("max_id", *page.next, "next") : "",
              page.accounts.empty() ? "" : link("since_id", position, "prev")},
             ", ");
    Reply reply{.body = array(page, [&](Account other) { return view(other); })};
    if (!links.empty()) reply.headers.emplace_back("Link", links);
    return reply;
  }
};

}  // namespace wormpath::mock
