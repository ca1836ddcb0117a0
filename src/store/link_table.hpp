#pragma once

#include <functional>

#include "store/node_bound.hpp"
#include "store/store.hpp"
#include "wormpath/facts.hpp"

namespace wormpath {

/// Stores the latest result of each link test, a request that asks whether one node links to
/// another.
class LinkTable {
 public:
  using Visit = std::function<void(const LinkFact&)>;

  explicit LinkTable(Store& store) : database_(store.database()) {}

  void put(const LinkFact& link);
  /// Stores a test that also showed whether the reverse link is present.
  void put_both_ways(const LinkFact& link, bool reverse_present);
  /// Visits every result. A test of both directions is visited as two facts.
  void for_each(const Visit& visit);
  /// Visits the results for links from the node and to it.
  void for_each_of(Node node, const Visit& visit);
  void erase(Node node);

 private:
  /// `reverse_present` goes in the column `returned`, which is NULL for a test of one direction.
  void write(const LinkFact& link, std::optional<bool> reverse_present);
  void visit_rows(Rows rows, const Visit& visit);

  Database& database_;
  NodeBound node_bound_{database_};
};

}  // namespace wormpath
