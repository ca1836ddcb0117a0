#include "report/length_histogram.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "wormpath/report.hpp"
#include "wormpath/text.hpp"

namespace wormpath {

std::string LengthBin::label() const {
  return std::to_string(first) + (last > first ? "-" + std::to_string(last) : "");
}

std::vector<LengthBin> length_bins(const AnswerCounts& counts) {
  constexpr std::size_t max_bins = 16;
  std::vector<LengthBin> bins;
  if (counts.by_length.empty()) return bins;
  const std::size_t shortest = counts.by_length.begin()->first;
  const std::size_t longest = counts.by_length.rbegin()->first;
  const std::size_t width = (longest - shortest) / max_bins + 1;
  for (std::size_t first = shortest; first <= longest; first += width)
    bins.push_back({first, first + width - 1});
  for (const auto& [length, pairs] : counts.by_length)
    bins[(length - shortest) / width].pairs += pairs;
  for (const auto& [length, pairs] : counts.proven_by_length)
    bins[(length - shortest) / width].proven += pairs;
  return bins;
}

std::string describe_statuses(const AnswerCounts& counts) {
  std::string line =
      fmt::format("{}: {} found ({} proven shortest)", counted(counts.total(), "pair"),
                  with_commas(counts.with(Status::found)), with_commas(counts.proven));
  for (const auto& [status, words] : {std::pair(Status::no_path, " with no path"),
                                      {Status::not_found, " with an unknown node"},
                                      {Status::undecided, " undecided"}}) {
    if (counts.with(status) > 0) line += ", " + with_commas(counts.with(status)) + words;
  }
  return line;
}

std::vector<std::string> describe_counts(const AnswerCounts& counts) {
  constexpr std::uint64_t longest_bar = 40;
  const std::vector<LengthBin> bins = length_bins(counts);
  if (bins.empty()) return {describe_statuses(counts) + "."};
  std::vector<std::string> lines{
      fmt::format("{}. Mean length {:.2f}.", describe_statuses(counts), counts.mean_length())};
  const std::uint64_t tallest = std::ranges::max(bins, {}, &LengthBin::pairs).pairs;
  for (const LengthBin& bin : bins) {
    lines.push_back(
        fmt::format("{:>8} hops {:>8} {}", bin.label(), with_commas(bin.pairs),
                    std::string((bin.pairs * longest_bar + tallest - 1) / tallest, '#')));
  }
  return lines;
}

}  // namespace wormpath
