#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "studies/size_pool.hpp"
#include "wormpath/oracle.hpp"

namespace wormpath {

/// A person who can be an end of a study's pairs.
struct Participant {
  Node node = 0;
  std::uint16_t group = 0;
  /// Numbers the draw that brought the person, from 1. It is zero for a person from a finite group.
  std::uint32_t draw = 0;
  Sizes sizes{};  ///< They are zero if they are unknown.
};

/// The people of a population in a random order, found only as far as they are needed. The order
/// must depend on nothing but the seed and the population, and above all not on the budget or on
/// what is stored. PairSequence makes pairs of them.
class PeopleStream {
 public:
  virtual ~PeopleStream() = default;

  /// Finds people until there are `count` of them, or no more exist. That may take requests.
  virtual Stop reach(std::size_t count) = 0;
  /// Returns the people found so far. The span is valid until the next call of `reach`.
  virtual std::span<const Participant> people() const = 0;
  /// Whether `people` is the whole population.
  virtual bool is_complete() const = 0;
  /// Returns the most people that there can be, as known at the start. Returns nothing for an
  /// endless stream, in which a person may come more than once.
  virtual std::optional<std::uint64_t> limit() const = 0;
  virtual const SizePool& pool() const = 0;
};

}  // namespace wormpath
