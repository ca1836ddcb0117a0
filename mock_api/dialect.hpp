// What differs from one service to the next. The dialects themselves are in dialects/.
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

struct Traits {
  Conventions conventions;
  bool renames = true;
  bool etag = false;
  bool retry_after = false;  ///< Whether a refusal has the header.
  bool announces_limits = false;
  Window announced_window = Window::fixed;
};

/// Stateless: all members are const, and are called from several threads at once.
class Dialect {
 public:
  Dialect(const Network& network, const Options& options) : network_(network), options_(options) {}
  virtual ~Dialect() = default;

  /// The stable id.
  virtual std::string id(Account account) const { return network_.handle(account); }
  virtual std::string name(Account account) const { return network_.handle(account); }
  /// Finds the account that has this stable id, unless it is gone.
  virtual std::optional<Account> by_id(std::string_view text) const {
    return network_.by_handle(text);
  }

  /// The refusal of a request with bad credentials. By default, checks a bearer token.
  virtual std::optional<Reply> check_access(const Request& request) const;
  virtual Reply serve(const Request& request) const = 0;

  virtual Reply over_limit(const Request& request) const;
  /// Its own limit headers, if Traits::announces_limits.
  virtual Fields quota_headers(const Quota& /*quota*/, const Request& /*request*/) const {
    return {};
  }
  /// Whether the request is a POST that it serves, from a quota of its own.
  virtual bool is_graphql(const Request& /*request*/) const { return false; }
  /// Whether Quirk::paging_limit counts the request.
  virtual bool asks_for_later_page(const Request& /*request*/) const { return false; }
  /// Whether a 304 for the request costs no quota.
  virtual bool not_modified_is_free(const Request& /*request*/) const { return false; }
  /// The replies of Quirk::overload and Quirk::secondary_limit, where they apply.
  virtual std::optional<Reply> overload(const Request& request) const;
  virtual std::optional<Reply> secondary_limit() const { return std::nullopt; }

 protected:
  bool has(Quirk quirk) const { return options_.quirks.contains(quirk); }
  /// Whether no token is needed, or the Authorization header has it under one of these schemes.
  bool has_token(const Request& request, std::initializer_list<std::string_view> schemes) const;

  /// A JSON array of `item(account)`, or null for an empty last page under Quirk::null_list.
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

  /// `"name":array`, or nothing for an empty last page under Quirk::absent_list.
  template <typename Item>
  std::string list_member(std::string_view name, const Page& page, const Item& item) const {
    if (is_empty_end(page) && has(Quirk::absent_list)) return "";
    return member(name, array(page, item));
  }

  static bool is_empty_end(const Page& page) { return page.accounts.empty() && !page.next; }
  /// `"name":json`
  static std::string member(std::string_view name, std::string_view json);
  /// The parts that are not empty, separated by commas.
  static std::string join(const std::vector<std::string>& parts, std::string_view comma = ",");
  static std::string object(const std::vector<std::string>& members);
  /// `{"key":"text"}`
  static Reply error(int status, std::string_view key, std::string_view text);
  static Reply html(int status, std::string_view title, std::string_view text = "");
  /// What a failing account's list gives.
  static Reply failure() { return html(500, "Internal Server Error"); }

  /// If the path fits a pattern such as "/users/*/followers": the decoded segment at the star.
  static std::optional<std::string> match(const Request& request, std::string_view pattern);
  /// For PREFIX/NAME/following/OTHER: 204 if the first follows the second, and else 404.
  std::optional<Reply> check_follow(const Request& request, std::string_view prefix) const;
  /// The scheme, host and port by which the client reached us, through a proxy or not.
  static std::string origin(const Request& request);
  /// The account whose id is its serial plus `base`.
  std::optional<Account> by_number(std::string_view id, std::uint64_t base) const;

  const Network& network_;
  const Options& options_;
};

struct DialectKind {
  std::string_view name;
  Traits traits;
  std::unique_ptr<Dialect> (*make)(const Network&, const Options&);
};

/// Throws Error, listing the dialects, if there is none of this name.
const DialectKind& find_dialect(std::string_view name);

}  // namespace wormpath::mock
