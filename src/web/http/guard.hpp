// Keeps other web sites, and other users of the machine, away from the server's routes.
#pragma once

#include <string>

#include "web/http/message.hpp"

namespace wormpath::web {

/// Returns 32 hexadecimal digits from the operating system's random generator.
std::string random_token();

/// Decides who may use the server. Each check throws Refusal.
class Guard {
 public:
  explicit Guard(int port) : port_(port), token_(random_token()) {}

  const std::string& token() const { return token_; }
  /// Checks that the request is addressed to this server, which defeats DNS rebinding, and that no
  /// page from another origin has sent it.
  void check_origin(const Request& request) const;
  /// Checks the Authorization header. A token in the address or in a cookie does not count.
  void check_token(const Request& request) const;

 private:
  bool is_own_host(const std::string& host) const;

  int port_;
  std::string token_;
};

}  // namespace wormpath::web
