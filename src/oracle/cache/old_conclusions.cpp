#include "oracle/cache/old_conclusions.hpp"

#include <algorithm>
#include <limits>
#include <vector>

namespace wormpath {
namespace {

constexpr const char* reviewed_since_key = "reviewed_since";

}  // namespace

void review_old_conclusions(Tables& tables, std::int64_t last_ticket) {
  Store& store = tables.store;
  if (!store.database().writable() || store.meta_number(reviewed_since_key)) return;
  Transaction transaction(store.database());
  std::vector<Node> seen_since;
  tables.lists.for_each_gone([&](const StoredList& list) {
    const NodeRecord record = tables.nodes.get(list.query.node);
    if (std::max(record.named_at, record.counted_at) > list.date.unix_ms)
      seen_since.push_back(list.query.node);
  });
  for (const Node node : seen_since) tables.lists.drop_gone(node);
  if (!store.meta_number(reviewed_since_key)) store.set_meta(reviewed_since_key, last_ticket + 1);
  transaction.commit();
}

std::int64_t first_reviewed_order(Store& store) {
  return store.meta_number(reviewed_since_key).value_or(std::numeric_limits<std::int64_t>::max());
}

}  // namespace wormpath
