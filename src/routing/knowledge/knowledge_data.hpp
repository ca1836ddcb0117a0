#pragma once

#include "routing/knowledge/edge_index.hpp"
#include "routing/knowledge/evidence.hpp"
#include "routing/knowledge/gone_neighbors.hpp"
#include "routing/knowledge/load_state.hpp"
#include "routing/knowledge/node_keys.hpp"
#include "routing/knowledge/node_states.hpp"
#include "routing/knowledge/own_lists.hpp"
#include "routing/knowledge/source_profile.hpp"
#include "routing/knowledge/step_state.hpp"

namespace wormpath {

/// The parts of Knowledge that hold data. Each part refers only to parts that are declared before
/// it. KnowledgeUpdater, CacheLoader, CachePolicy and GraphView work on this struct; all other code
/// reaches the parts through Knowledge.
struct KnowledgeData {
  explicit KnowledgeData(NodeOracle& oracle)
      : source(oracle),
        keys(oracle),
        loaded(source),
        evidence(source, nodes),
        lists(source, nodes, evidence),
        gone_neighbors(source, nodes, lists),
        edges(source, nodes, evidence, lists, loaded, gone_neighbors),
        steps(source, nodes, evidence) {}

  const SourceProfile source;
  NodeStates nodes;
  NodeKeys keys;
  LoadState loaded;
  Evidence evidence;
  OwnLists lists;
  GoneNeighbors gone_neighbors;
  EdgeIndex edges;
  StepState steps;
};

}  // namespace wormpath
