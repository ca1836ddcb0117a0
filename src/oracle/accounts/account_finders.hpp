#pragma once

#include "oracle/accounts/account_drawer.hpp"
#include "oracle/accounts/account_screener.hpp"
#include "oracle/accounts/group_fetcher.hpp"

namespace wormpath {

/// The classes through which a study finds its people on an API. HttpOracle owns them.
struct AccountFinders {
  AccountDrawer drawer;
  GroupFetcher groups;
  AccountScreener screener;
};

}  // namespace wormpath
