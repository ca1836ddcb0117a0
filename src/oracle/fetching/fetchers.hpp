#pragma once

#include "oracle/fetching/step_fetcher.hpp"

namespace wormpath {

/// The classes that fetch facts from an API and write them to the cache, wired together for one
/// run. Each member may use those declared before it.
struct Fetchers {
  Fetchers(const Endpoint& endpoint, Cache& cache, NeighborReader& reader, RequestStack& requests,
           SpendCounter& counter)
      : identity(endpoint, cache, requests),
        writer(endpoint, cache, requests.health, identity),
        lists(endpoint, cache, reader, requests, identity, writer),
        batches(endpoint, cache, requests, counter, writer, lists),
        profiles(endpoint.config(), cache, requests),
        links(endpoint.config(), cache, requests.optional, identity),
        batch_links(cache, requests.batches, writer, batches),
        steps(endpoint.config(), cache, reader, requests, lists, profiles, links, batch_links) {}
  Fetchers(const Fetchers&) = delete;
  Fetchers& operator=(const Fetchers&) = delete;

  IdentityChecker identity;
  ListWriter writer;
  ListFetcher lists;
  BatchFetcher batches;
  ProfileFetcher profiles;
  LinkTester links;
  BatchLinkTester batch_links;
  StepFetcher steps;
};

}  // namespace wormpath
