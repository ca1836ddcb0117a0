#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <numeric>
#include <unordered_map>

#include "wormpath/router.hpp"
#include "wormpath/text.hpp"

namespace wormpath {

/// The distribution of a batch's answers.
struct BatchTally {
  std::array<std::uint64_t, 4> by_status{};
  std::uint64_t proven = 0;
  std::map<std::size_t, std::uint64_t> by_length;
  std::map<std::size_t, std::uint64_t> proven_by_length;
  /// How many paths pass through each node; counted only if asked for.
  std::unordered_map<Node, std::uint64_t> go_betweens;

  std::uint64_t count(Status status) const { return by_status[static_cast<std::size_t>(status)]; }

  void add(const Answer& answer, bool count_go_betweens) {
    ++by_status[static_cast<std::size_t>(answer.status)];
    if (answer.status != Status::found) return;
    ++by_length[answer.length()];
    if (answer.exact()) {
      ++proven;
      ++proven_by_length[answer.length()];
    }
    for (std::size_t i = 1; count_go_betweens && i < answer.length(); ++i)
      ++go_betweens[answer.path[i]];
  }

  /// Such as "5 pairs: 4 found (3 proven shortest), 1 undecided".
  std::string statuses() const {
    std::string line =
        counted(std::accumulate(by_status.begin(), by_status.end(), std::uint64_t{0}), "pair") +
        ": " + with_commas(count(Status::found)) + " found (" + with_commas(proven) +
        " proven shortest)";
    for (const auto& [status, words] : {std::pair(Status::no_path, " with no path"),
                                        {Status::not_found, " with an unknown node"},
                                        {Status::undecided, " undecided"}}) {
      if (count(status) > 0) line += ", " + with_commas(count(status)) + words;
    }
    return line;
  }

  double mean_length() const {
    double hops = 0;
    for (const auto& [length, pairs] : by_length) hops += static_cast<double>(length * pairs);
    return by_length.empty() ? 0 : hops / static_cast<double>(count(Status::found));
  }

  /// A range of lengths, so that paths of hundreds of hops still make a short histogram.
  struct Bin {
    std::size_t first = 0;
    std::size_t last = 0;
    std::uint64_t pairs = 0;
    std::uint64_t proven = 0;

    std::string label() const {
      return std::to_string(first) + (last > first ? "-" + std::to_string(last) : "");
    }
  };

  std::vector<Bin> bins() const {
    constexpr std::size_t most_bins = 16;
    std::vector<Bin> all;
    if (by_length.empty()) return all;
    const std::size_t shortest = by_length.begin()->first;
    const std::size_t longest = by_length.rbegin()->first;
    const std::size_t width = (longest - shortest) / most_bins + 1;
    for (std::size_t first = shortest; first <= longest; first += width)
      all.push_back({first, first + width - 1});
    for (const auto& [length, pairs] : by_length) all[(length - shortest) / width].pairs += pairs;
    for (const auto& [length, pairs] : proven_by_length)
      all[(length - shortest) / width].proven += pairs;
    return all;
  }
};

}  // namespace wormpath
