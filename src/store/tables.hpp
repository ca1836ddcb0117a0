#pragma once

#include "store/link_table.hpp"
#include "store/list_table.hpp"
#include "store/state_table.hpp"

namespace wormpath {

/// An open store, and the tables that hold facts about the network. Each keeps the latest word on
/// one thing, and none compares two: weighing them is routing's job.
struct Tables {
  Tables(const StoreOptions& options, NodeTable::NameRules names)
      : store(options), nodes(store, names), lists(store), links(store), states(store) {}

  Store store;
  NodeTable nodes;
  ListTable lists;
  LinkTable links;
  StateTable states;
};

}  // namespace wormpath
