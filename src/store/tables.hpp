#pragma once

#include "store/list_table.hpp"
#include "store/state_table.hpp"

namespace wormpath {

/// An open store, and the tables that hold facts about the network. Each keeps the latest word on
/// one thing, and none compares two: weighing them is routing's job.
struct Tables {
  Tables(const StoreOptions& options, NodeTable::NameRules names)
      : store(options), nodes(store, names), lists(store), states(store) {}

  Store store;
  NodeTable nodes;
  ListTable lists;
  StateTable states;
};

}  // namespace wormpath
