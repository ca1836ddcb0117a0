#pragma once

#include <optional>
#include <string>
#include <vector>

#include "store/store.hpp"

namespace wormpath {

/// Caches the replies of a service's search for names, in the table `name_searches`. The case of a
/// text is ignored. Only its hash is stored, because it may name somebody who has been forgotten.
class SearchTable {
 public:
  struct Hits {
    std::vector<Node> nodes;  ///< In the order in which the service ranked them.
    Timestamp fetched_at = 0;
  };

  explicit SearchTable(Store& store) : database_(store.database()) {}

  void put(const std::string& text, const Hits& hits);
  std::optional<Hits> find(const std::string& text);

 private:
  Database& database_;
};

}  // namespace wormpath
