#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wormpath/types.hpp"

namespace wormpath {

/// The longest id accepted from a file or a server. IdTable itself takes any length.
inline constexpr std::size_t max_id_bytes = 1024;

/// Gives text ids the numbers 0, 1, 2, ... in order of first appearance. Graph uses it to translate
/// between ids and node numbers.
class IdTable {
 public:
  /// Returns the number of `id`, and assigns the next free one if the id is new.
  Node intern(std::string_view id);
  std::optional<Node> find(std::string_view id) const;
  /// The returned view is valid until the next call of `intern`.
  std::string_view text(Node node) const {
    const std::size_t begin = node == 0 ? 0 : ends_[node - 1];
    return {arena_.data() + begin, ends_[node] - begin};
  }
  std::size_t size() const { return ends_.size(); }

  static constexpr std::size_t batch_size = 64;
  /// Interns up to `batch_size` ids in order, and returns their numbers. In a big table this is
  /// faster than `intern`, because the cache misses of the lookups overlap.
  std::array<Node, batch_size> intern_batch(std::span<const std::string_view> ids);

 private:
  static constexpr Node vacant = std::numeric_limits<Node>::max();

  /// A short id is its own key, so finding it touches only its slot. The key of a longer id
  /// is its hash.
  struct Slot {
    std::uint64_t key = 0;
    Node node = vacant;
  };

  Node intern(std::uint64_t key, std::string_view id);
  std::size_t first_slot_for(std::uint64_t key) const;
  /// Returns the slot that holds `id`, or the vacant one where it belongs.
  std::size_t probe(std::uint64_t key, std::string_view id) const;
  void grow();

  std::string arena_;              ///< The text of all ids, concatenated.
  std::vector<std::size_t> ends_;  ///< The offset in `arena_` at which each id ends.
  std::vector<Slot> slots_;        ///< An open-addressing table of size zero or a power of two.
};

}  // namespace wormpath
