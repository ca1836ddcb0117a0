#include "oracle/cache/cache.hpp"

#include <utility>

#include "oracle/cache/store_listeners.hpp"

namespace wormpath {

Cache::Cache(std::string store_file, const ApiOptions& options, const Endpoint& endpoint,
             Clock& clock)
    : path(std::move(store_file)),
      tables({path, endpoint.identity(), options.moved, options.offline, store_listeners(options)},
             {endpoint.names().has_handles() && !endpoint.config().node.names_are_labels,
              endpoint.config().names.ignore_case}),
      ledger(tables.store, clock, options.run_label, longest_period(endpoint.config().all_rates())),
      freshness(clock, options.max_age, ledger.last_ticket()),
      mentions(tables, freshness, {options.on_notice, options.on_progress}),
      recent_failures(freshness),
      nodes(tables, endpoint.config(), freshness,
            options.offline ? NodeCache::Mode::offline : NodeCache::Mode::online),
      lists(tables, endpoint, freshness, nodes, recent_failures) {
  if (options.budget != unlimited && !options.offline && !options.moved)
    recent_failures.load(tables.store);
  if (options.clear_wait && tables.store.database().writable())
    ledger.atomically([&] { ledger.set_pacing({}); });
}

}  // namespace wormpath
