#pragma once

#include <utility>

#include "http/client.hpp"
#include "oracle/requests/callback_queue.hpp"

namespace wormpath {

/// Reports every HTTP attempt to ApiOptions::on_request, and to a trace if one is set.
class RequestLog {
 public:
  RequestLog(const ApiOptions& options, const Credentials& credentials, CallbackQueue& callbacks)
      : options_(options), credentials_(credentials), callbacks_(callbacks) {}

  void add(const Request& request, const Response& response);
  /// An empty function turns tracing off.
  void set_trace(Client::Trace trace) { trace_ = std::move(trace); }

 private:
  const ApiOptions& options_;
  const Credentials& credentials_;
  CallbackQueue& callbacks_;
  Client::Trace trace_;
};

}  // namespace wormpath
