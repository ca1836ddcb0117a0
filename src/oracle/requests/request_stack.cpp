#include "oracle/requests/request_stack.hpp"

namespace wormpath {

RequestStack::RequestStack(const Endpoint& endpoint, const ApiOptions& options, Cache& cache,
                           Clock& clock)
    : callbacks(options),
      log(options, endpoint.credentials(), callbacks),
      warnings(callbacks),
      dispatcher(cache.ledger, clock, endpoint.config().all_rates(),
                 endpoint.config().limits.concurrency, endpoint.credentials(),
                 endpoint.config().transport),
      client(
          dispatcher, clock, endpoint.credentials(), endpoint.config().retry,
          [this](const Request& request, const Response& response) { log.add(request, response); }),
      requester(endpoint, client, cache, callbacks),
      health(endpoint, options, cache, callbacks, warnings),
      probe_names(endpoint, cache),
      checked(endpoint, options, cache, dispatcher, requester, health, probe_names),
      optional(requester, health, callbacks),
      batches(endpoint, cache, requester, optional, health) {
  // An offline run without a token may only be reporting on a crawl that had one.
  if (!options.offline || endpoint.credentials().present())
    cache.ledger.set_owner(QuotaOwner(endpoint.credentials().quota_label()));
}

}  // namespace wormpath
