// Requests and replies as plain values.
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
  std::string target;  ///< Path and query, as sent.
  std::string path;    ///< As sent, so that an escaped slash stays escaped.
  Fields query;        ///< Decoded.
  Fields headers;
  std::string body;

  /// The first header of this name in any case, or "".
  std::string header(std::string_view name) const;
  /// The first query parameter of this name, or "".
  std::string param(std::string_view name) const;
  bool has_param(std::string_view name) const;
};

/// What becomes of a reply on the wire.
enum class Delivery : std::uint8_t {
  whole,
  cut_off,  ///< The connection closes halfway through the body.
  reset,    ///< A TCP reset, with nothing sent.
  stall,    ///< Silence for Options::stall, then the connection closes.
};

struct Reply {
  int status = 200;
  Fields headers;  ///< Date and a JSON Content-Type are added unless given.
  std::string body;
  Delivery delivery = Delivery::whole;
};

}  // namespace wormpath::mock
