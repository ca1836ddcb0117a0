#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace wormpath {

enum class AuthStyle { none, bearer, header, query, basic };

/// Holds the API token. It adds the token to requests, and removes it from any text in which a
/// server may have echoed it.
class Credentials {
 public:
  Credentials() = default;
  /// `name` is the header or query parameter that carries the token, and `prefix` precedes the
  /// token in such a header. For `basic`, the token is "user:password". An empty token leaves
  /// requests unchanged. Throws Error if the token holds a control character.
  Credentials(AuthStyle style, std::string name, const std::string& prefix, std::string_view token);

  bool present() const { return !token_.empty(); }
  /// Returns a label that tells this token's quota from others in the store, or "none" if there is
  /// no token. It has 16 bits, so that countless tokens share it, and never depends on a password.
  std::string quota_label() const { return quota_label_; }
  /// Returns the whole header line that carries the token, or "" if there is none.
  const std::string& header() const { return header_; }
  /// Adds the token to the URL, if it is sent as a query parameter.
  std::string sign(const std::string& url) const;
  /// Removes the token's query parameter, which a server may repeat in the links that it sends.
  std::string unsign(const std::string& url) const;

  /// Replaces the token, in each encoding, with a placeholder, for messages and the store.
  std::string conceal(std::string_view text) const;
  /// Undoes `conceal`, for a cursor that goes back to the server it came from.
  std::string reveal(std::string_view text) const;

 private:
  std::string parameter_;
  std::string token_;
  std::string header_;
  std::string quota_label_ = "none";
  std::vector<std::string> spellings_;  ///< The token in each encoding that `conceal` looks for.
};

}  // namespace wormpath
