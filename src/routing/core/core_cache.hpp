#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "base/monitor.hpp"
#include "routing/core/core.hpp"
#include "routing/labels/label_index.hpp"

namespace wormpath {

/// Throws Error if the network is directed. `what` names the thing that needs undirected edges.
void require_undirected(const OracleTraits& traits, std::string_view what);

/// Builds the structures that routing through a core needs (Rings, Core and LabelIndex) on first
/// use, and keeps them until the core changes. All routers of a Network share them.
class CoreCache {
 public:
  /// `archive` keeps the label index (the precomputed distances for the method `m`) between runs,
  /// and may be null.
  CoreCache(Gateway& gateway, CoreArchive* archive, const NetworkOptions& options)
      : gateway_(gateway),
        knowledge_(gateway.knowledge()),
        archive_(archive),
        monitor_(options),
        index_memory_limit_(options.index_memory_limit) {}

  /// The core's members, in the order in which they joined. It is empty if there is no core.
  std::span<const Node> members() const { return members_; }
  /// Replaces the core, and drops everything that was built for the old one.
  void set_members(std::span<const Node> members);
  /// Loads the lists of these nodes, and fetches those that are missing or stale.
  Stop fetch_members(std::span<const Node> members);
  /// Whether a LazyCore, which loads only the members that an inquiry reaches, can be used in place
  /// of a Core.
  bool may_load_lazily() const;

  /// Builds both rings (the members, and their other neighbors) unless they are current. It may
  /// fetch the members' lists.
  Stop prepare_rings();
  /// Builds only the inner ring, for a LazyCore, unless there are current rings already.
  void prepare_inner_ring();
  /// Builds the Core unless it exists. `prepare_rings` must have succeeded.
  void lay_out_core();
  /// Builds the rings and the Core, and then loads or builds the label index.
  IndexReport prepare_index();

  // Each of these three is null until it has been prepared.
  const std::shared_ptr<const Rings>& rings() const { return rings_; }
  const std::shared_ptr<const Core>& core() const { return core_; }
  const std::shared_ptr<const LabelIndex>& index() const { return index_; }

  /// Whether `rings` belongs to the present core, and no nodes have been merged since it was built.
  bool is_current(const std::shared_ptr<const Rings>& rings) const {
    return rings && rings == rings_ && merges_at_layout_ == knowledge_.nodes().merges();
  }
  /// The memory that the Core and the label index take.
  std::size_t bytes() const {
    return (core_ ? core_->bytes() : 0) + (index_ ? index_->bytes() : 0);
  }

 private:
  void drop_layouts();

  Gateway& gateway_;
  Knowledge& knowledge_;
  CoreArchive* archive_;
  Monitor monitor_;
  std::size_t index_memory_limit_;
  std::vector<Node> members_;
  std::uint64_t merges_at_layout_ = 0;
  std::shared_ptr<const Rings> rings_;
  std::shared_ptr<const Core> core_;
  std::shared_ptr<const LabelIndex> index_;
};

}  // namespace wormpath
