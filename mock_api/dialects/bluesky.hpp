// Imitates Bluesky's AppView, which has DIDs and handles, pages with cursors, and answers nearly
// every error with status 400.
#pragma once

#include <fmt/core.h>

#include "mock_api/dialect.hpp"
#include "mock_api/text.hpp"

namespace wormpath::mock {

class Bluesky : public Dialect {
 public:
  /// The graph's node 7 has the handle "u7.example".
  static constexpr Traits traits{
      .conventions = {.prefix = "u", .suffix = ".example", .ignore_case = true},
      .retry_after = true,
      .announces_limits = true};
  using Dialect::Dialect;

  std::string id(Account account) const override { return did(network_.serial(account)); }
  std::optional<Account> by_id(std::string_view text) const override {
    return text.starts_with(method_prefix) ? find(text) : std::nullopt;
  }

  std::optional<Reply> check_access(const Request& request) const override {
    if (has_token(request, {"bearer"})) return std::nullopt;
    return refuse("Authentication Required", "AuthenticationRequired", 401);
  }

  Reply over_limit(const Request& /*request*/) const override {
    return refuse("Rate Limit Exceeded", "RateLimitExceeded", 429);
  }

  Fields quota_headers(const Quota& quota, const Request& /*request*/) const override {
    using std::chrono::seconds;
    // The headers have the names of the IETF draft, but the reset is in epoch seconds, rounded
    // down.
    const auto reset = std::chrono::floor<seconds>(quota.reset.time_since_epoch());
    const auto window = std::chrono::ceil<seconds>(quota.rate.period);
    return {{"RateLimit-Limit", std::to_string(quota.rate.requests)},
            {"RateLimit-Remaining", std::to_string(quota.remaining)},
            {"RateLimit-Reset", std::to_string(reset.count())},
            {"RateLimit-Policy", fmt::format("{};w={}", quota.rate.requests, window.count())}};
  }

  Reply serve(const Request& request) const override {
    const std::string method = match(request, "/xrpc/*").value_or("");
    if (method == "app.bsky.graph.getFollows") return list(request, Direction::out);
    if (method == "app.bsky.graph.getFollowers") return list(request, Direction::in);
    if (method == "app.bsky.actor.getProfile") return get_profile(request);
    if (method == "app.bsky.actor.searchActorsTypeahead") {
      return {.body =
                  object({member("actors", search_hits(request.param("q"), request.param("limit"),
                                                       [&](Account hit) { return view(hit); }))})};
    }
    if (!has(Quirk::lists_only)) {
      if (method == "app.bsky.actor.getProfiles") return get_profiles(request);
      if (method == "app.bsky.graph.getRelationships") return get_relationships(request);
    }
    if (method == "com.atproto.sync.listRepos") return list_repos(request);
    if (method == "app.bsky.graph.getList") return get_list(request);
    if (method == "app.bsky.graph.getStarterPack") return get_starter_pack(request);
    if (method == "com.atproto.identity.resolveHandle") {
      const auto account = network_.by_handle(request.param("handle"));
      if (!account) return refuse("Unable to resolve handle");
      return {.body = object({member("did", quote(id(*account)))})};
    }
    return refuse("Method Not Implemented", "MethodNotImplemented", method.empty() ? 404 : 501);
  }

 private:
  static constexpr std::string_view method_prefix = "did:plc:";
  static constexpr std::string_view base32 = "abcdefghijklmnopqrstuvwxyz234567";

  /// A DID has twelve base-32 digits of a hash of the serial, and then twelve of the serial. The
  /// serial is a stable number that Network gives each account.
  static std::string did(std::uint64_t serial) {
    std::string text(method_prefix);
    for (const std::uint64_t half : {scramble(serial), serial}) {
      for (int shift = 55; shift >= 0; shift -= 5) text += base32[(half >> shift) % 32];
    }
    return text;
  }

  std::optional<Account> find(std::string_view actor) const {
    if (!actor.starts_with(method_prefix)) return network_.by_handle(actor);
    if (actor.size() != method_prefix.size() + 24) return std::nullopt;
    std::uint64_t serial = 0;
    for (const char c : actor.substr(method_prefix.size() + 12))
      serial = serial * 32 + base32.find(c);
    return did(serial) == actor ? network_.by_serial(serial) : std::nullopt;
  }

  static Reply refuse(std::string_view message, std::string_view code = "InvalidRequest",
                      int status = 400) {
    return {.status = status,
            .body = object({member("error", quote(code)), member("message", quote(message))})};
  }

  std::string identity(Account account) const {
    return fmt::format(R"("did":"{}","handle":{},"displayName":{}{})", id(account),
                       quote(name(account)), quote(network_.display_name(account)),
                       network_.state(account).discreet
                           ? R"(,"labels":[{"val":"other"},{"val":"!no-unauthenticated"}])"
                           : "");
  }

  /// Returns the account's JSON as a list shows it, which is without counts.
  std::string view(Account account) const { return '{' + identity(account) + '}'; }

  std::string profile(Account account) const {
    return fmt::format(R"({{{},"followersCount":{},"followsCount":{}}})", identity(account),
                       network_.count(account, Direction::in),
                       network_.count(account, Direction::out));
  }

  Reply get_profile(const Request& request) const {
    const auto account = find(request.param("actor"));
    if (!account) return refuse("Profile not found");
    if (network_.state(*account).hidden) {
      return refuse("Account is deactivated", "AccountDeactivated");
    }
    return {.body = profile(*account)};
  }

  Reply get_profiles(const Request& request) const {
    std::vector<std::string> profiles;
    std::size_t asked = 0;
    for (const auto& [key, actor] : request.query) {
      if (key != "actors") continue;
      if (++asked > 25) return refuse("Error: actors must not have more than 25 elements");
      const auto account = find(actor);
      if (account && !network_.state(*account).hidden) profiles.push_back(profile(*account));
    }
    return {.body = fmt::format(R"({{"profiles":[{}]}})", join(profiles))};
  }

  /// getRelationships accepts only DIDs in `others`, and also reports on deactivated accounts.
  Reply get_relationships(const Request& request) const {
    const auto actor = find(request.param("actor"));
    std::vector<std::string> items;
    for (const auto& [key, did] : request.query) {
      if (key != "others") continue;
      const auto other = by_id(did);
      if (!actor || !other) {
        items.push_back(object({member("actor", quote(did)), member("notFound", "true")}));
        continue;
      }
      const auto record = [&](std::string_view name, Account from, Account to) {
        return network_.follows(from, to)
                   ? member(name, quote("at://" + id(from) + "/app.bsky.graph.follow/1"))
                   : "";
      };
      items.push_back(object({member("did", quote(did)), record("following", *actor, *other),
                              record("followedBy", *other, *actor)}));
    }
    if (items.size() > 30) return refuse("Error: others must not have more than 30 elements");
    return {.body = fmt::format(R"({{"relationships":[{}]}})", join(items))};
  }

  /// Lists accounts as a relay does, which also knows those that have no profile. An account's
  /// number is its serial plus one, and a page of one account has no cursor.
  Reply list_repos(const Request& request) const {
    const std::span<const Node> rest =
        network_.directory_from(to_number(request.param("cursor")).value_or(0));
    const std::uint64_t size = page_size(request.param("limit"), 500, 1000, options_);
    const std::span<const Node> page = rest.first(std::min<std::size_t>(rest.size(), size));
    std::vector<std::string> repos;
    for (const Node node : page)
      repos.push_back(fmt::format(R"({{"did":"{}","active":true}})", id(node)));
    return {.body = object(
                {member("repos", '[' + join(repos) + ']'),
                 page.size() > 1
                     ? member("cursor", quote(std::to_string(network_.serial(page.back()) + 1)))
                     : ""})};
  }

  /// Each account has one list and one starter pack, with the keys "follows" and "pack". Both hold
  /// the people whom it follows. Their URIs must have the owner's DID.
  std::optional<Account> owner_of(std::string_view uri, std::string_view ending) const {
    constexpr std::string_view scheme = "at://";
    if (!uri.starts_with(scheme) || !uri.substr(scheme.size()).ends_with(ending))
      return std::nullopt;
    return by_id(uri.substr(scheme.size(), uri.size() - scheme.size() - ending.size()));
  }

  std::string list_view(Account owner) const {
    return object({member("uri", quote("at://" + id(owner) + "/app.bsky.graph.list/follows")),
                   member("name", quote("Followed by " + name(owner)))});
  }

  Reply get_starter_pack(const Request& request) const {
    const auto owner = owner_of(request.param("starterPack"), "/app.bsky.graph.starterpack/pack");
    if (!owner) return refuse("Starter pack not found");
    const std::string record = object({member("name", quote("Start with " + name(*owner)))});
    return {.body = object({member("starterPack", object({member("record", record),
                                                          member("list", list_view(*owner))}))})};
  }

  Reply get_list(const Request& request) const {
    const auto owner = owner_of(request.param("list"), "/app.bsky.graph.list/follows");
    if (!owner) return refuse("List not found");
    const Cursors cursors(network_, *owner, Direction::out);
    const std::string cursor = request.param("cursor");
    const auto position = cursor.empty() ? std::optional<Position>(0) : cursors.read(cursor);
    if (!position) return refuse("Malformed cursor");
    const Page page = page_at(network_.list(*owner, Direction::out), *position,
                              page_size(request.param("limit"), 50, 100, options_), options_);
    const auto item = [&](Account person) { return object({member("subject", view(person))}); };
    return {.body = object({member("list", list_view(*owner)), list_member("items", page, item),
                            page.next ? member("cursor", quote(cursors.write(*page.next))) : ""})};
  }

  Reply list(const Request& request, Direction direction) const {
    const std::string actor = request.param("actor");
    if (actor.empty()) return refuse(R"(Error: Params must have the property "actor")");
    const std::uint64_t limit = to_number(request.param("limit")).value_or(0);
    if (request.has_param("limit") && (limit < 1 || limit > 100)) {
      return refuse("Error: limit must be an integer from 1 to 100");
    }
    const auto account = find(actor);
    if (!account || network_.state(*account).hidden) return refuse("Actor not found: " + actor);
    if (network_.state(*account).failing) return failure();

    const Cursors cursors(network_, *account, direction);
    const std::string cursor = request.param("cursor");
    Page page;
    if (const auto position = cursor.empty() ? std::optional<Position>(0) : cursors.read(cursor)) {
      // A page has 50 entries by default, and at most 100.
      page = page_at(network_.list(*account, direction, GoneAccounts::include), *position,
                     page_size(request.param("limit"), 50, 100, options_), options_);
    } else if (cursor.find("::") == std::string::npos && !has(Quirk::silent_expiry)) {
      return refuse("Malformed cursor");
    }
    // Gone accounts are dropped only after paging, so a short or empty page can carry a cursor.
    std::erase_if(page.accounts, [&](Account other) { return network_.state(other).gone; });
    return {.body = object({member("subject", view(*account)),
                            list_member(direction == Direction::out ? "follows" : "followers", page,
                                        [&](Account other) { return view(other); }),
                            page.next ? member("cursor", quote(cursors.write(*page.next))) : ""})};
  }
};

}  // namespace wormpath::mock
