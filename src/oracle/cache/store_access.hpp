#pragma once

#include <vector>

#include "endpoint/endpoint.hpp"
#include "oracle/cache/freshness.hpp"
#include "store/node_table.hpp"
#include "store/quota_owner.hpp"

namespace wormpath {

/// Describes the store of an API or a function, so that a session can read it through a second
/// connection just as the source does. The pointers are valid for as long as the source is.
struct StoreAccess {
  Store* store = nullptr;  ///< The source's own connection, which only its thread may use.
  NodeTable::NameRules names{};
  const Endpoint* endpoint = nullptr;  ///< Null for a function.
  const Freshness* freshness = nullptr;
  Clock* clock = nullptr;
  std::vector<Rate> rates;
  QuotaOwner quota_owner{""};
};

}  // namespace wormpath
