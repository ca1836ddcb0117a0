#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "routing/knowledge/gateway.hpp"
#include "wormpath/network.hpp"

namespace wormpath {

/// Estimates the requests for one layer of a neighborhood, for `crawl_around`. It starts from the
/// lengths that the source has reported, or else from the lists read so far, and scales that by
/// what the layer's first nodes really cost. It makes no request.
class LayerCost {
 public:
  /// Which of a node's lists have to be read.
  enum class Lists : std::uint8_t { out, all };

  /// A list of unknown length is taken to be as long as the known lists of `examples`.
  LayerCost(Gateway& gateway, std::span<const Node> examples);

  /// Adds the layer's next node, in the order of fetching.
  void add(Node node, Lists lists);
  /// Estimates the whole layer, given that all requests since construction went to its first
  /// `fetched` nodes.
  AroundOptions::Forecast forecast(std::uint32_t hop, std::size_t fetched) const;

 private:
  double pages_for(std::uint64_t entries) const;
  /// Returns the requests for a node, or nothing if the source has reported no length for it.
  std::optional<double> counted_pages(Node node, Lists lists) const;

  Gateway& gateway_;
  Knowledge& knowledge_;
  std::uint64_t spent_before_;
  double usual_pages_ = 1;
  std::vector<double> expected_{0};  ///< Element n holds the requests for the first n nodes.
  std::size_t uncounted_ = 0;
};

/// Reorders nodes so that each prefix is spread evenly over the given order. A source may list its
/// oldest or best-known accounts first, which would make the first nodes a poor sample.
std::vector<Node> interleaved(std::span<const Node> nodes);

}  // namespace wormpath
