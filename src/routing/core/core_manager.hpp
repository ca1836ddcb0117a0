#pragma once

#include <memory>

#include "base/monitor.hpp"
#include "routing/core/core.hpp"
#include "routing/labels/label_index.hpp"

namespace wormpath {

/// The core's life: growing it, saving it, and laying it out for routing when that is first needed.
class CoreManager {
 public:
  /// `archive` may be null. Makes no request.
  CoreManager(Gateway& gateway, CoreArchive* archive, const NetworkOptions& options);

  CoreReport grow(const CoreOptions& options);
  /// In order of joining.
  std::span<const Node> members() const { return {saved_.members.data(), core_size_}; }

  /// Each does nothing if it has been done. The first fetches the core's lists if they are stale.
  Stop prepare_rings();
  /// Whether an LazyCore can stand in for the laid-out one.
  bool may_load_lazily() const;
  /// The rings if they are there, and else the inner one alone.
  void prepare_inner_ring();
  /// Needs the rings.
  void lay_out_core();
  IndexReport prepare_index();
  /// Null until prepared.
  const std::shared_ptr<const Rings>& rings() const { return rings_; }
  const std::shared_ptr<const Core>& core() const { return core_; }
  const std::shared_ptr<const LabelIndex>& index() const { return index_; }
  /// Whether those are the rings of the core as it is now.
  bool is_current(const std::shared_ptr<const Rings>& rings) const {
    return rings && rings == rings_ && merges_at_layout_ == knowledge_.nodes().merges();
  }
  /// Of the laid-out core and its index.
  std::size_t bytes() const {
    return (core_ ? core_->bytes() : 0) + (index_ ? index_->bytes() : 0);
  }

  std::uint64_t random_seed() const { return random_seed_.value_or(saved_.random_seed); }
  void require_undirected(std::string_view what) const;

 private:
  Stop start_core(const std::string& seed, SavedCore& core, bool& seed_failed);
  Stop fetch_members(std::span<const Node> members);
  void save(const SavedCore& core);
  void drop_layouts();

  Gateway& gateway_;
  Knowledge& knowledge_;
  CoreArchive* archive_;
  Monitor monitor_;
  std::optional<std::uint64_t> random_seed_;
  std::size_t index_memory_limit_;
  SavedCore saved_;
  std::size_t core_size_ = 0;  ///< How many of the saved members are in use.
  std::uint64_t merges_at_layout_ = 0;
  std::shared_ptr<const Rings> rings_;
  std::shared_ptr<const Core> core_;
  std::shared_ptr<const LabelIndex> index_;
};

}  // namespace wormpath
