#include "oracle/api/api_facts.hpp"

namespace wormpath {

ApiFacts::ApiFacts(const EndpointConfig& config, const ApiOptions& options, Cache& cache,
                   NeighborReader& reader, JobRunner& runner, ListDelivery& delivery,
                   ListScheduler& scheduler, StepSource& steps, ListRechecker& rechecker,
                   EndVetter& vetter)
    : config_(config),
      cache_(cache),
      reader_(reader),
      runner_(runner),
      delivery_(delivery),
      scheduler_(scheduler),
      rechecker_(rechecker),
      vetter_(vetter),
      steps_(config.list(Direction::in).url.empty() || config.node.free_redirects ? nullptr
                                                                                  : &steps),
      drafts_(options.offline || steps_ != nullptr ? DraftUse::include : DraftUse::ignore) {}

Stop ApiFacts::fetch_facts(const Demand& demand, const FactSink& sink) {
  const Stop stop = scheduler_.fetch(demand, delivery_.as_facts(sink));
  cache_.nodes.report_changes(sink);
  return stop;
}

void ApiFacts::recall_links(Node node, const FactSink& sink) {
  cache_.tables.links.for_each_of(node,
                                  [&](const LinkFact& link) { pass_on_if_fresh(link, sink); });
}

void ApiFacts::recall_all(const FactSink& sink) {
  runner_.drain();
  delivery_.deliver_all(drafts_, delivery_.as_facts(sink));
  cache_.tables.links.for_each([&](const LinkFact& link) { pass_on_if_fresh(link, sink); });
}

// With redirects folded, a list has entries that the index of mentions does not know. Such a store
// cannot be read node by node.
std::optional<Extent> ApiFacts::extent() {
  return config_.node.free_redirects ? std::nullopt : cache_.mentions.extent();
}

Stop ApiFacts::vet(Node node, std::uint64_t allowance, const FactSink& sink,
                   std::uint64_t& requests) {
  const Stop stop = vetter_.vet(node, allowance, requests);
  cache_.nodes.report_changes(sink);
  return stop;
}

// A list's reply that names its owner confirms the id, and so does any reply with a name or counts.
bool ApiFacts::has_confirmed_id(Node node) {
  if (config_.node.subject) return true;
  if (!config_.node.name && config_.lists[0].count.empty()) return false;
  const NodeRecord record = cache_.tables.nodes.get(node);
  return !record.name.empty() || record.counts[0] || record.counts[1];
}

Recheck ApiFacts::recheck(Query listing, Query lacking, std::uint64_t allowance,
                          const FactSink& sink) {
  const Recheck result = rechecker_.recheck(listing, lacking, allowance);
  if (result.requests == 0) return result;
  const ListDelivery::Receiver receiver = delivery_.as_facts(sink);
  for (const Query list : {listing, lacking}) receiver(reader_.read(list, drafts_), 0);
  return result;
}

void ApiFacts::pass_on_if_fresh(const LinkFact& link, const FactSink& sink) const {
  if (cache_.freshness.is_fresh(link.date)) sink(link);
}

}  // namespace wormpath
