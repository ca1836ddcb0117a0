#pragma once

#include "store/link_table.hpp"
#include "store/list_table.hpp"
#include "store/state_table.hpp"

namespace wormpath {

/// An open store, and the tables that hold facts about the network. Each keeps the latest word on
/// one thing, and none compares two: weighing them is routing's job.
struct Tables {
  Tables(const StoreOptions& options, NodeTable::NameRules names, IndexSizes sizes = {})
      : store(options),
        nodes(store, names),
        mentions(store, sizes),
        lists(store, &mentions),
        links(store),
        states(store) {}

  Store store;
  NodeTable nodes;
  MentionIndex mentions;
  ListTable lists;
  LinkTable links;
  StateTable states;
};

}  // namespace wormpath
