#pragma once

#include <functional>

#include "store/node_bound.hpp"
#include "store/store.hpp"
#include "wormpath/facts.hpp"

namespace wormpath {

/// The latest test of each link.
class LinkTable {
 public:
  using Visit = std::function<void(const LinkFact&)>;

  explicit LinkTable(Store& store) : database_(store.database()) {}

  void put(const LinkFact& link);
  /// For a test that also told whether the link is returned.
  void put_both_ways(const LinkFact& link, bool reverse_present);
  void for_each(const Visit& visit);
  /// Those from the node and those to it.
  void for_each_of(Node node, const Visit& visit);
  void erase(Node node);

 private:
  void write(const LinkFact& link, std::optional<bool> reverse_present);
  void visit_rows(Rows rows, const Visit& visit);

  Database& database_;
  NodeBound node_bound_{database_};
};

}  // namespace wormpath
