// The status of a store whose source is not named.
#include <filesystem>

#include "store/store_overview.hpp"
#include "wormpath/session.hpp"

namespace wormpath {

StoreFileStatus store_status(const std::string& path, const StatusCall& call) {
  const StoreOverview overview = read_overview(path, {call.count, call.verify});
  const auto [complete, partial, capped, hidden, gone] = overview.lists.by_state;
  StoreFileStatus status{.store = {path,
                                   complete,
                                   partial,
                                   capped,
                                   hidden,
                                   gone,
                                   overview.lists.drafts,
                                   overview.lists.entries,
                                   overview.runs,
                                   overview.requests,
                                   overview.retries,
                                   {}},
                         .bytes = std::filesystem::file_size(path),
                         .format = overview.format,
                         .cores = overview.cores,
                         .index_bytes = overview.index_bytes,
                         .verified = call.verify};
  // An identity begins with an API's address, with "graph:", or with "function:" and a name.
  const std::string origin = overview.endpoint.substr(0, overview.endpoint.find(' '));
  if (origin.starts_with("graph:")) {
    status.filled_by = StoreFileStatus::Origin::graph;
  } else if (origin.starts_with("function:")) {
    status.filled_by = StoreFileStatus::Origin::function;
  } else {
    status.base_url = origin;
  }
  return status;
}

}  // namespace wormpath
