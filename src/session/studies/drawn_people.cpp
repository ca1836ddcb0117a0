#include "session/studies/drawn_people.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "studies/shuffle.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// Returns as many accounts as one request can screen. Where each takes a request of its own, only
/// a filter that rejects some of them makes more than one worth having.
std::size_t draw_size_for(const StudyContext& context) {
  constexpr std::size_t largest = 25;
  constexpr std::size_t with_filter = 4;
  const bool filters = context.options.min_follows > 0 || context.options.min_followers > 0;
  return std::clamp(context.counts_at_once(), filters ? with_filter : 1, largest);
}

}  // namespace

DrawnPeople::DrawnPeople(StudyContext& context, GroupTally& tally)
    : context_(context),
      tally_(tally),
      draw_size_(draw_size_for(context)),
      chance_carried_(static_cast<double>(random_key(context.seed, "first") >> 11U) * 0x1p-53) {}

Stop DrawnPeople::reach(std::size_t count) {
  constexpr std::uint32_t max_draws_without_anybody = 1000;
  while (people_.size() < count) {
    if (const Stop stop = draw_round(); stop != Stop::none) return stop;
    if (draws_without_anybody_ >= max_draws_without_anybody) {
      throw Error(ErrorKind::usage,
                  fmt::format("{} in a row brought no account to study; lower $(min_follows) or "
                              "$(min_followers), or give a group of names",
                              counted(draws_without_anybody_, "random draw")));
    }
  }
  return Stop::none;
}

// A round is taken whole or not at all, so that the stream does not depend on where a budget ends.
Stop DrawnPeople::draw_round() {
  constexpr std::size_t draws_in_round = 8;
  const AccountDraws round =
      draw_accounts(context_.call, context_.seed, draws_, draws_in_round, draw_size_);
  if (round.stop != Stop::none) return round.stop;
  std::vector<Node> nodes;
  for (const std::vector<Node>& draw : round.draws)
    nodes.insert(nodes.end(), draw.begin(), draw.end());
  const Screenings screenings = screen_accounts(context_.call, nodes, context_.options.min_follows,
                                                context_.options.min_followers);
  if (screenings.verdicts.size() < nodes.size()) return screenings.stop;

  std::vector<Participant> eligible;
  auto screening = screenings.verdicts.begin();
  for (const std::vector<Node>& draw : round.draws) {
    ++draws_;
    std::vector<std::optional<Sizes>> sizes;
    for (const Node node : draw) {
      const Screening& screened = *screening++;
      if (!tally(node, screened)) continue;
      sizes.push_back(sizes_of(screened.counts));
      eligible.push_back({.node = node, .draw = draws_, .sizes = sizes.back().value_or(Sizes{})});
    }
    pool_.add_draw(sizes);
    draws_without_anybody_ = sizes.empty() ? draws_without_anybody_ + 1 : 0;
  }
  // This is systematic sampling. Taking exactly one from each draw would favour the accounts of
  // draws that have few eligible ones.
  for (const Participant& person : eligible) {
    chance_carried_ += std::min(1.0, draws_ / static_cast<double>(pool_.people()));
    if (chance_carried_ < 1) continue;
    chance_carried_ -= 1;
    people_.push_back(person);
  }
  return Stop::none;
}

bool DrawnPeople::tally(Node node, const Screening& screening) {
  using Found = Screening::Verdict;
  std::uint64_t& kind = screening.verdict == Found::gone           ? tally_.not_found
                        : screening.verdict == Found::too_small    ? tally_.too_small
                        : screening.verdict == Found::not_a_person ? tally_.not_people
                        : context_.avoided.contains(node)          ? tally_.avoided
                                                                   : tally_.members;
  // Draws are with replacement, so an account that comes again is used again, but counted once.
  if (tallied_.insert(node).second) ++kind;
  return &kind == &tally_.members;
}

}  // namespace wormpath
