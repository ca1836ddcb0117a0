#include "web/http/guard.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <strings.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <string_view>
#include <system_error>
#include <vector>

namespace wormpath::web {
namespace {

/// The time that this takes does not depend on where the two texts differ.
bool equals_in_constant_time(std::string_view given, std::string_view secret) {
  if (given.size() != secret.size()) return false;
  volatile int difference = 0;
  for (std::size_t i = 0; i < secret.size(); ++i) difference = difference | (given[i] ^ secret[i]);
  return difference == 0;
}

}  // namespace

std::string random_token() {
  std::array<unsigned char, 16> bytes{};
  if (getentropy(bytes.data(), bytes.size()) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot get random bytes");
  return fmt::format("{:02x}", fmt::join(bytes, ""));
}

bool Guard::is_own_host(const std::string& host) const {
  constexpr int default_port = 80;
  for (const char* name : {"127.0.0.1", "localhost"}) {
    if (host == fmt::format("{}:{}", name, port_) || (port_ == default_port && host == name))
      return true;
  }
  return false;
}

void Guard::check_origin(const Request& request) const {
  const std::vector<std::string> hosts = request.header("Host");
  if (hosts.size() != 1 || !is_own_host(hosts.front())) {
    throw Refusal(Ground::origin,
                  fmt::format("This server answers only at http://127.0.0.1:{}/.", port_));
  }
  const std::vector<std::string> origins = request.header("Origin");
  if (!origins.empty() && origins != std::vector{"http://" + hosts.front()})
    throw Refusal(Ground::origin, "This server answers only its own page.");
}

void Guard::check_token(const Request& request) const {
  constexpr std::string_view scheme = "Bearer ";
  const std::vector<std::string> values = request.header("Authorization");
  if (values.size() == 1 && strncasecmp(values[0].c_str(), scheme.data(), scheme.size()) == 0 &&
      equals_in_constant_time(std::string_view(values[0]).substr(scheme.size()), token_))
    return;
  throw Refusal(Ground::token,
                "The token is missing or wrong. Open the address that wormpath serve printed when "
                "it last started; a script sends its token as \"Authorization: Bearer TOKEN\".");
}

}  // namespace wormpath::web
