// A dialect imitates the routes and replies of one service. Service calls it through this
// interface, and the implementations are in dialects/.
#pragma once

#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mock_api/limiter.hpp"
#include "mock_api/message.hpp"
#include "mock_api/network.hpp"
#include "mock_api/options.hpp"
#include "mock_api/paging.hpp"

namespace wormpath::mock {

/// The fixed properties of a dialect.
struct Traits {
  Conventions conventions;
  bool renames = true;            ///< Whether accounts have handles that can change.
  bool etag = false;              ///< Whether it sends ETags by default.
  bool retry_after = false;       ///< Whether a rate-limit reply has a Retry-After header.
  bool announces_limits = false;  ///< Whether it sends rate-limit headers by default.
  Window announced_window = Window::fixed;
};

/// The members of a dialect are called from several threads at once.
class Dialect {
 public:
  Dialect(const Network& network, const Options& options) : network_(network), options_(options) {}
  virtual ~Dialect() = default;

  /// Returns the id by which the service identifies the account.
  virtual std::string id(Account account) const { return network_.handle(account); }
  virtual std::string name(Account account) const { return network_.handle(account); }
  /// Finds the account that has this stable id, unless it is gone.
  virtual std::optional<Account> by_id(std::string_view text) const {
    return network_.by_handle(text);
  }

  /// Returns an error reply if the request has bad credentials. The default checks a bearer token.
  virtual std::optional<Reply> check_access(const Request& request) const;
  virtual Reply serve(const Request& request) const = 0;

  /// Returns the reply to a request that exceeds a rate limit.
  virtual Reply over_limit(const Request& request) const;
  /// Returns the service's own rate-limit headers, if it has any.
  virtual Fields quota_headers(const Quota& /*quota*/, const Request& /*request*/) const {
    return {};
  }
  /// Returns whether the request is a GraphQL query, which is a POST and has a separate quota.
  virtual bool is_graphql(const Request& /*request*/) const { return false; }
  /// Returns whether the request is a search that has a separate quota.
  virtual bool uses_search_quota(const Request& /*request*/) const { return false; }
  /// Returns whether Quirk::paging_limit counts the request.
  virtual bool asks_for_later_page(const Request& /*request*/) const { return false; }
  /// Returns whether a 304 for the request costs no quota.
  virtual bool not_modified_is_free(const Request& /*request*/) const { return false; }
  /// Returns the reply for Quirk::overload, or nothing if the quirk does not apply to the request.
  virtual std::optional<Reply> overload(const Request& request) const;
  /// Returns the reply for Quirk::secondary_limit, or nothing if the service has no such limit.
  virtual std::optional<Reply> secondary_limit() const { return std::nullopt; }

 protected:
  bool has(Quirk quirk) const { return options_.quirks.contains(quirk); }
  /// Returns whether no token is needed, or the Authorization header has it under one of these
  /// schemes.
  bool has_token(const Request& request, std::initializer_list<std::string_view> schemes) const;

  /// Returns a JSON array of `item(account)`, or null for an empty last page under
  /// Quirk::null_list.
  template <typename Item>
  std::string array(const Page& page, const Item& item) const {
    if (is_empty_end(page) && has(Quirk::null_list)) return "null";
    std::string json = "[";
    for (const Account account : page.accounts) {
      if (json.size() > 1) json += ',';
      json += item(account);
    }
    json += ']';
    return json;
  }

  /// Returns `"name":array`, or "" for an empty last page under Quirk::absent_list.
  template <typename Item>
  std::string list_member(std::string_view name, const Page& page, const Item& item) const {
    if (is_empty_end(page) && has(Quirk::absent_list)) return "";
    return member(name, array(page, item));
  }

  /// Returns a JSON array of `item(account)` for the hits of a search, at most `limit` or else ten.
  template <typename Item>
  std::string search_hits(std::string_view text, const std::string& limit, const Item& item) const {
    std::vector<std::string> items;
    for (const Account account : network_.search(text, page_size(limit, 10, 100, options_)))
      items.push_back(item(account));
    return '[' + join(items) + ']';
  }

  static bool is_empty_end(const Page& page) { return page.accounts.empty() && !page.next; }
  /// Returns `"name":json`.
  static std::string member(std::string_view name, std::string_view json);
  /// Joins the parts that are not empty, with `comma` between them.
  static std::string join(const std::vector<std::string>& parts, std::string_view comma = ",");
  static std::string object(const std::vector<std::string>& members);
  /// Returns a reply whose body is `{"key":"text"}`.
  static Reply error(int status, std::string_view key, std::string_view text);
  static Reply html(int status, std::string_view title, std::string_view text = "");
  /// Returns the reply for the list of an account in Options::failing.
  static Reply failure() { return html(500, "Internal Server Error"); }

  /// Matches the path against a pattern such as "/users/*/followers", and returns the decoded
  /// segment at the star.
  static std::optional<std::string> match(const Request& request, std::string_view pattern);
  /// Answers PREFIX/NAME/following/OTHER with 204 if NAME follows OTHER, and with 404 if not.
  /// Returns nothing for any other path.
  std::optional<Reply> check_follow(const Request& request, std::string_view prefix) const;
  /// Returns the scheme, host and port that the client used, which may be a proxy's.
  static std::string origin(const Request& request);
  /// Finds the account whose id is `base` plus its serial, a stable number that Network gives each
  /// account.
  std::optional<Account> by_number(std::string_view id, std::uint64_t base) const;

  const Network& network_;
  const Options& options_;
};

/// One value of the option --dialect, with the function that creates that dialect.
struct DialectKind {
  std::string_view name;
  Traits traits;
  std::unique_ptr<Dialect> (*make)(const Network&, const Options&);
};

/// Throws Error, listing the dialects, if there is none of this name.
const DialectKind& find_dialect(std::string_view name);

}  // namespace wormpath::mock
