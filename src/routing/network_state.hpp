#pragma once

#include <memory>
#include <shared_mutex>

#include "routing/core/core.hpp"
#include "routing/knowledge/known_graph.hpp"
#include "routing/labels/label_index.hpp"
#include "wormpath/network.hpp"

namespace wormpath {

/// The seed does not exist, or hides its list.
class BadSeed : public Error {
 public:
  using Error::Error;
};

/// What a Network's routers share. Hold `mutex` shared for const use, and exclusively otherwise.
class NetworkState {
 public:
  NetworkState(NodeOracle& oracle, NetworkOptions options);

  CoreReport grow_core(const CoreOptions& options);
  std::size_t core_size() const { return core_size_; }
  /// Each does nothing if it has been done. The first fetches the core's lists if they are stale.
  Stop prepare_rings();
  /// Needs the rings.
  void lay_out_core();
  IndexReport prepare_index();
  /// Null until prepared, and again when the core has changed.
  const std::shared_ptr<const Rings>& rings() const { return rings_; }
  const std::shared_ptr<const Core>& core() const { return core_; }
  const std::shared_ptr<const LabelIndex>& index() const { return index_; }

  void for_each_node(const std::function<void(const KnownNode&)>& visit);

  std::uint64_t random_seed() const { return options_.random_seed.value_or(saved_.random_seed); }
  /// Reports progress; returns Stop::interrupted if the work is to end.
  Stop checkpoint(std::string_view stage, std::uint64_t done, std::uint64_t total) const;
  bool interrupted() const { return options_.interrupted && options_.interrupted(); }
  void notice(const std::string& text) const;
  void require_undirected(std::string_view what) const;

  std::shared_mutex mutex;
  ListCache lists;
  KnownGraph known{lists};

 private:
  Stop start_core(const std::string& seed, SavedCore& core);
  Stop fetch_members(std::span<const Node> members);
  void save(const SavedCore& core);

  NetworkOptions options_;
  SavedCore saved_;
  std::size_t core_size_ = 0;  ///< How many of the saved members are in use.
  std::shared_ptr<const Rings> rings_;
  std::shared_ptr<const Core> core_;
  std::shared_ptr<const LabelIndex> index_;
};

}  // namespace wormpath
