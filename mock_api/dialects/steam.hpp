// Imitates Steam's API, which sends one unpaged list of friends, and answers both a private list
// and a bad key with status 401.
#pragma once

#include <fmt/core.h>

#include "mock_api/dialect.hpp"
#include "mock_api/text.hpp"

namespace wormpath::mock {

class Steam : public Dialect {
 public:
  /// The graph's node 7 has the vanity name "u7".
  static constexpr Traits traits{
      .conventions = {.directed = false, .prefix = "u", .ignore_case = true}, .renames = false};

  Steam(const Network& network, const Options& options) : Dialect(network, options) {
    for (const auto& celebrity : options.celebrities) {
      if (celebrity.second > 1'000'000) {
        throw Error("--celebrity: steam sends a list in one reply, so at most 1000000 followers");
      }
    }
  }

  std::string id(Account account) const override {
    return std::to_string(first_id + network_.serial(account));
  }
  std::optional<Account> by_id(std::string_view text) const override {
    return by_number(text, first_id);
  }
  std::string name(Account account) const override { return id(account); }

  std::optional<Reply> check_access(const Request& request) const override {
    if (options_.token.empty() || request.param("key") == options_.token ||
        request.header("x-webapi-key") == options_.token) {
      return std::nullopt;
    }
    return html(401, "Unauthorized",
                "Access is denied. Please verify your <pre>key=</pre> parameter.");
  }

  Reply over_limit(const Request& /*request*/) const override {
    return html(429, "Too Many Requests");
  }

  Reply serve(const Request& request) const override {
    std::string_view path = request.path;
    if (path.ends_with('/')) path.remove_suffix(1);
    if (path == "/ISteamUser/GetPlayerSummaries/v2") return summaries(request);
    if (path == "/ISteamUser/ResolveVanityURL/v1") {
      const auto account = network_.by_handle(request.param("vanityurl"));
      return {.body = account ? fmt::format(R"({{"response":{{"steamid":"{}","success":1}}}})",
                                            id(*account))
                              : R"({"response":{"success":42,"message":"No match"}})"};
    }
    if (path != "/ISteamUser/GetFriendList/v1" && path != "/ISteamUser/GetFriendList/v0001") {
      return html(404, "Not Found");
    }
    const std::string steam_id = request.param("steamid");
    if (!to_number(steam_id)) return html(400, "Bad Request", "Parameter 'steamid' is invalid.");
    const auto account = by_id(steam_id);
    if (!account || network_.state(*account).hidden) return html(401, "Unauthorized");
    if (network_.state(*account).failing) return failure();

    const List list = network_.list(*account, Direction::out);
    const std::string friends =
        list_member("friends", {numbered_page(list, 1, list.size())}, [&](Account other) {
          return fmt::format(
              R"({{"steamid":"{}","relationship":"friend","friend_since":1500000000}})", id(other));
        });
    return {.body = friends.empty() ? "{}" : object({member("friendslist", object({friends}))})};
  }

 private:
  /// An account's id is this plus its serial, a stable number that Network gives it.
  static constexpr std::uint64_t first_id = 76561190000000001;

  Reply summaries(const Request& request) const {
    std::vector<std::string> players;
    for (const std::string& steam_id : split(request.param("steamids"), ',')) {
      if (const auto account = by_id(steam_id)) {
        players.push_back(fmt::format(
            R"({{"steamid":"{}","personaname":{},"communityvisibilitystate":{}}})", steam_id,
            quote("Player " + network_.handle(*account)), network_.state(*account).hidden ? 1 : 3));
      }
    }
    return {.body = fmt::format(R"({{"response":{{"players":[{}]}}}})", join(players))};
  }
};

}  // namespace wormpath::mock
