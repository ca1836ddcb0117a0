// StepSource is an optional extension of FactSource, for a network with out-lists and in-lists. It
// lets a search ask for single pages, for the lengths of lists, and whether single links exist.
// Around nodes with long lists, that takes far fewer requests than fetching whole lists. A "source"
// in this file is a source of data, and a node's "counts" are the lengths of its two lists.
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

/// The lengths of a node's lists where they are known, indexed by Direction. A search uses them to
/// choose its next step, and never as proof.
using Counts = std::array<std::optional<std::uint64_t>, 2>;

/// One small piece of fetching, which usually takes one request.
struct Step {
  enum class Kind : std::uint8_t {
    /// Fetch more pages of the list `query`, and deliver all of the list that is known so far.
    read,
    /// Fetch the counts of the nodes in `others`, which StepSource::counts then returns.
    count,
    /// Find out whether each node in `others` is an entry of the list `query`, and deliver each
    /// result as a LinkFact.
    test,
  };
  Kind kind = Kind::read;
  Query query;
  std::vector<Node> others;
  /// For `read`, the number of pages that the caller already has. If the source has cached more
  /// than that, it delivers those and makes no request.
  std::uint32_t pages_known = 0;
  /// For `read`, the number of further pages to fetch.
  std::uint32_t pages_wanted = 1;
  /// For `test`, further nodes to test in the same request. For each, the step finds out which of
  /// `others` are in its list of the direction `query.direction`.
  std::vector<Node> alongside{};
};

/// Describes which steps a source offers, and how much one request can carry.
struct StepCapabilities {
  /// The most pages that the source reads of any one list.
  std::uint32_t max_pages = std::numeric_limits<std::uint32_t>::max();
  /// The most nodes in one `count` step. If zero, the source offers no such step.
  std::size_t counts_at_once = 0;
  /// The most nodes in `others` of one `test` step. If zero, the source offers no such step.
  std::size_t tests_at_once = 0;
  /// Whether a test reports on the links in both directions between its nodes.
  bool tests_both_ways = false;
  /// The number of requests that one `test` step takes.
  std::uint32_t requests_a_test = 1;
  /// The most nodes whose lists one request can read. If that is more than one, the `read` steps in
  /// one call of StepSource::take share a request, and those that do not fit into it bring nothing.
  std::size_t lists_at_once = 1;
  /// Whether the page size limits the entries of all the lists in one request together. If false,
  /// it limits each list separately.
  bool lists_share_a_page = false;
  /// Whether one request can read both out-lists and in-lists. If false, the lists in a request
  /// must all have the same direction.
  bool both_lists_at_once = false;
  /// The most nodes whose lists one `test` step can test, counting `query.node` and `alongside`.
  std::size_t testers_at_once = 1;
};

/// Another name for StepCapabilities, which existing programs use.
using Tariff = StepCapabilities;

/// A source that can fetch in steps, which a FactSource offers through FactSource::steps.
class StepSource {
 public:
  virtual ~StepSource() = default;

  /// Returns the steps that the source offers at present. They may become fewer during a run, if a
  /// server turns out to lack a kind of request.
  virtual StepCapabilities tariff() const = 0;
  /// Returns the node's counts as far as the source knows them. Makes no request.
  virtual Counts counts(Node node) = 0;
  /// Carries out the steps, concurrently if it can, and passes the resulting facts to `sink`. Makes
  /// at most `allowance` requests, and adds their number to `requests`; List::requests must
  /// therefore be zero in the lists that it delivers. A count or a test may go unanswered. Returns
  /// Stop::none, or the reason for stopping early.
  virtual Stop take(std::span<const Step> steps, std::uint64_t allowance, const FactSink& sink,
                    std::uint64_t& requests) = 0;
  /// Returns how many requests are left of the source's own budget, if it has one. When few are
  /// left, a search looks for any path first, and only then tries to prove that it is shortest.
  virtual std::uint64_t requests_left() const { return unlimited; }
};

}  // namespace wormpath
