// HTTP requests and replies as plain values, which the mock's parts and the tests exchange.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace wormpath::mock {

/// Names and values in the order given; a name may repeat.
using Fields = std::vector<std::pair<std::string, std::string>>;

struct Request {
  std::string method;
  std::string target;  ///< The path and query, as sent.
  std::string path;    ///< It is not decoded, so an escaped slash stays escaped.
  Fields query;        ///< The decoded query parameters.
  Fields headers;
  std::string body;

  /// Returns the first header of this name, ignoring case, or "" if there is none.
  std::string header(std::string_view name) const;
  /// Returns the first query parameter of this name, or "" if there is none.
  std::string param(std::string_view name) const;
  bool has_param(std::string_view name) const;
};

/// How a reply is sent. Every value but `whole` is a network fault.
enum class Delivery : std::uint8_t {
  whole,
  cut_off,  ///< The connection closes halfway through the body.
  reset,    ///< The connection is reset with nothing sent.
  stall,    ///< Nothing is sent for Options::stall, and then the connection closes.
};

struct Reply {
  int status = 200;
  Fields headers;  ///< Date and a JSON Content-Type are added unless given.
  std::string body;
  Delivery delivery = Delivery::whole;
};

}  // namespace wormpath::mock
