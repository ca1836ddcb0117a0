// StepSource: what an oracle of one-way lists can add to FactSource, so that a search buys single
// pages, counts and tests of links instead of whole lists.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "wormpath/facts.hpp"

namespace wormpath {

/// The lengths of a node's lists, by Direction. They steer a search, and prove nothing.
using Counts = std::array<std::optional<std::uint64_t>, 2>;

/// One purchase, as a rule of one request.
struct Step {
  enum class Kind : std::uint8_t {
    read,   ///< More of the list `query`. Comes back as the list so far.
    count,  ///< The counts of `others`. They are then had from StepSource::counts.
    test,   ///< Whether each of `others` belongs in the list `query`. Comes back as LinkFact.
  };
  Kind kind = Kind::read;
  Query query;
  std::vector<Node> others;
  /// For `read`: how many pages the caller has, and how many more it wants. A source that has more
  /// than the caller already passes them on for nothing.
  std::uint32_t pages_known = 0;
  std::uint32_t pages_wanted = 1;
  /// For `test`: further nodes, each tested against `others` as `query.node` is.
  std::vector<Node> alongside{};
};

/// What steps can be had. It may shrink, when a server turns out to lack one.
struct StepCapabilities {
  std::uint32_t max_pages = std::numeric_limits<std::uint32_t>::max();  ///< Of one list.
  std::size_t counts_at_once = 0;  ///< Zero: they cannot be asked for.
  std::size_t tests_at_once = 0;   ///< Likewise.
  bool tests_both_ways = false;    ///< A test tells of the links in both directions.
  std::uint32_t requests_a_test = 1;
  /// With more than one, reads that are taken together are one request for so many nodes. Those
  /// that it has no room for bring nothing.
  std::size_t lists_at_once = 1;
  bool lists_share_a_page = false;  ///< Otherwise each gets a page of its own.
  bool both_lists_at_once = false;  ///< Otherwise they must be of one direction.
  std::size_t testers_at_once = 1;  ///< `query.node` and `alongside`.
};

/// The former name of StepCapabilities.
using Tariff = StepCapabilities;

class StepSource {
 public:
  virtual ~StepSource() = default;

  virtual StepCapabilities tariff() const = 0;
  /// What the source has been told so far. Makes no request.
  virtual Counts counts(Node node) = 0;
  /// Takes the steps, which may all be in flight at once, and adds what they cost to `requests`.
  /// The lists that it passes on bill nothing. It may leave a count or a link untold.
  virtual Stop take(std::span<const Step> steps, std::uint64_t allowance, const FactSink& sink,
                    std::uint64_t& requests) = 0;
  /// Under a ceiling of the source's own. With few, a search finds a path before it proves one.
  virtual std::uint64_t requests_left() const { return unlimited; }
};

}  // namespace wormpath
