#pragma once

#include "store/link_table.hpp"
#include "store/list_table.hpp"
#include "store/state_table.hpp"

namespace wormpath {

/// An open store, together with the tables that hold facts about the network. Each oracle that has
/// a store owns one. A table keeps the latest fact of its kind about each list, link or node. Facts
/// in different tables can disagree, and routing decides between them.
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
