#include "oracle/cache/list_dates.hpp"

#include <variant>

#include "wormpath/facts.hpp"

namespace wormpath {

FactDates dates_of_lists(NodeOracle& oracle, std::span<const Node> nodes) {
  FactDates dates;
  FactSource* facts = oracle.facts();
  if (facts == nullptr) return dates;
  const auto include = [&](const DatedList& list) {
    for (const PageDate& page : list.pages) {
      if (page.date.unix_ms != 0) dates.include(page.date.unix_ms);
    }
  };
  const FactSink sink = [&](const Fact& fact) {
    if (const auto* list = std::get_if<DatedList>(&fact)) include(*list);
    if (const auto* pair = std::get_if<ListPair>(&fact)) {
      include(pair->out);
      include(pair->in);
    }
  };
  facts->recall_together([&] {
    for (const Node node : nodes) facts->recall_lists(node, sink);
  });
  return dates;
}

}  // namespace wormpath
