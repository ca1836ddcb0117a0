#pragma once

#include <string>

#include "store/store.hpp"
#include "wormpath/oracle.hpp"

namespace wormpath {

/// Saves a core (the well-connected nodes that approximate routing goes through) and its label
/// index (precomputed distances within the core) between runs. Saving to a read-only store does
/// nothing.
class CoreTable final : public CoreArchive {
 public:
  /// `reading` names the way in which links are read as edges, such as "mutual". A store holds a
  /// separate core for each.
  CoreTable(Store& store, std::string reading) : store_(store), reading_(std::move(reading)) {}

  SavedCore load_core() override;
  void save_core(const SavedCore& core) override;
  std::string load_index() override;
  void save_index(std::string_view bytes) override;
  /// Returns the size of the saved label index, or zero if there is none.
  std::uint64_t index_bytes();

 private:
  std::string seed_key() const { return "random_seed." + reading_; }

  Store& store_;
  std::string reading_;
};

}  // namespace wormpath
