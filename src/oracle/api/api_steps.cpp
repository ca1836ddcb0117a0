#include "oracle/api/api_steps.hpp"

#include <optional>
#include <utility>
#include <vector>

namespace wormpath {

Stop ApiSteps::take(std::span<const Step> steps, std::uint64_t allowance, const FactSink& sink,
                    std::uint64_t& requests) {
  const std::uint64_t before = counter_.requests();
  std::vector<LinkFact> links;
  const Stop stop = scheduler_.take_steps(steps, allowance, links);
  requests += counter_.requests() - before;

  const ListDelivery::Receiver receiver = delivery_.as_facts(sink);
  std::optional<Node> previous;
  for (const Step& step : steps) {
    if (step.kind != Step::Kind::read) continue;
    // One delivery of a pair covers the reads of both of the node's lists.
    if (reader_.paired() && std::exchange(previous, step.query.node) == step.query.node) continue;
    const NodeLists lists = reader_.read(step.query, DraftUse::include);
    if (lists.has_content()) receiver(lists, 0);
  }
  cache_.nodes.report_changes(sink);
  for (const LinkFact& link : links) sink(link);
  return stop;
}

}  // namespace wormpath
