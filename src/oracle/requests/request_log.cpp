#include "oracle/requests/request_log.hpp"

#include <fmt/format.h>

#include <string>

#include "wormpath/text.hpp"

namespace wormpath {

void RequestLog::add(const Request& request, const Response& response) {
  if (options_.on_request) {
    const std::string result = response.fault == TransportFault::none
                                   ? std::to_string(response.status)
                                   : response.fault_text;
    const std::string line = printable(
        credentials_.conceal(fmt::format("{} {} -> {}", request.method(), request.url, result)));
    callbacks_.defer([this, line] { options_.on_request(line); });
  }
  if (trace_) callbacks_.defer([this, request, response] { trace_(request, response); });
}

}  // namespace wormpath
