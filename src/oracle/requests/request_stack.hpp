#pragma once

#include "oracle/requests/batch_sender.hpp"
#include "oracle/requests/checked_requester.hpp"
#include "oracle/requests/optional_requester.hpp"
#include "oracle/requests/request_log.hpp"

namespace wormpath {

/// All that one run needs to send requests to an API. Code that fetches something sends its
/// questions through `checked` (pages and lookups), `optional` (requests that a server may lack) or
/// `batches` (many nodes' lists at once). Each member may use those declared before it.
struct RequestStack {
  RequestStack(const Endpoint& endpoint, const ApiOptions& options, Cache& cache, Clock& clock);
  RequestStack(const RequestStack&) = delete;
  RequestStack& operator=(const RequestStack&) = delete;

  CallbackQueue callbacks;
  RequestLog log;
  NodeWarnings warnings;
  Dispatcher dispatcher;
  Client client;
  Requester requester;
  ApiHealth health;
  ProbeNames probe_names;
  CheckedRequester checked;
  OptionalRequester optional;
  BatchSender batches;
};

}  // namespace wormpath
