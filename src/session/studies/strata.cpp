#include "session/studies/strata.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "session/limits.hpp"
#include "session/recorded_ids.hpp"
#include "session/studies/drawn_people.hpp"
#include "studies/shuffle.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// In a smaller population, single pairs share their people often enough.
constexpr std::uint64_t least_people_for_blocks = 100;
/// Larger blocks are cheaper for each pair, but leave too few people to judge the variance by.
constexpr std::uint32_t side_of_blocks = 4;

bool suits_blocks(const PeopleStream& stream) {
  return stream.limit().value_or(unlimited) >= least_people_for_blocks;
}

std::string describe_losses(const GroupTally& tally) {
  std::string text =
      fmt::format("{} has {} to study", tally.label.empty() ? "the graph" : excerpt(tally.label),
                  tally.members == 1 ? "1 person" : with_commas(tally.members) + " people");
  for (const auto& [count, what] :
       {std::pair{tally.not_found, "not found"},
        {tally.repeated, "repeated"},
        {tally.avoided, "avoided"},
        {tally.too_small, "below $(min_follows) or $(min_followers)"}}) {
    if (count > 0) text += fmt::format(", {} {}", with_commas(count), what);
  }
  return text;
}

}  // namespace

PairSample Stratum::sample() const {
  PairSample sample{.pairs = pairs, .population = sequence.population(), .stopped_at = stopped_at};
  if (sample.population) *sample.population -= vanished;
  if (sequence.options().block_side > 1) sample.mean_sizes = sequence.mean_sizes();
  return sample;
}

void Strata::check(const StudyCall& options) {
  constexpr std::size_t max_groups = 50;
  const std::size_t groups = options.groups.size();
  if (options.pairing == GroupPairing::first_to_second && groups > 2) {
    throw Error(ErrorKind::usage,
                "a study takes one or two groups; for more, put them in one table and use "
                "$(group_by)");
  }
  if (groups > max_groups) {
    throw Error(ErrorKind::usage,
                fmt::format("$(group_by) gives {} groups, and a study takes up to {}; choose a "
                            "column with fewer different values",
                            with_commas(groups), max_groups));
  }
  for (const StudyGroup& group : options.groups) {
    check_name_count("group", group.names.size());
    check_recorded_count(group.recorded, group.names.size());
  }
}

Stop Strata::prepare() {
  if (!context_.options.groups.empty()) return prepare_groups();
  tallies_.resize(1);
  if (const Graph* graph = context_.call.source().graph()) {
    auto roster = std::make_unique<Roster>(context_, tallies_);
    roster->add_whole_graph(*graph);
    roster->put_in_order();
    streams_.push_back(std::move(roster));
  } else {
    drawn_from_ = drawn_population(context_.call);
    streams_.push_back(std::make_unique<DrawnPeople>(context_, tallies_.front()));
  }
  add_stratum(0, 0);
  return Stop::none;
}

Stop Strata::prepare_groups() {
  const std::size_t groups = context_.options.groups.size();
  const bool directed = context_.call.source().oracle().traits().directed;
  const bool pairs_each = context_.options.pairing == GroupPairing::each_with_each;
  if (kind_ == StudyKind::brokers && pairs_each && groups == 1) {
    throw Error(ErrorKind::usage,
                "$(group_by) gives only one group, so no pair crosses groups; choose another "
                "column, or leave it out");
  }
  // Brokers are counted over all the pairs that cross groups, so those must be one population.
  const bool is_pooled = kind_ == StudyKind::brokers && pairs_each && (groups > 2 || directed);
  for (const StudyGroup& group : context_.options.groups) {
    tallies_.push_back(
        {group.label.empty() ? fmt::format("group {}", tallies_.size() + 1) : group.label,
         group.address});
  }
  std::vector<std::unique_ptr<Roster>> rosters;
  for (std::size_t group = 0; group < groups; ++group) {
    if (rosters.empty() || !is_pooled)
      rosters.push_back(std::make_unique<Roster>(context_, tallies_));
    if (const Stop stop = add_members(static_cast<std::uint16_t>(group), *rosters.back());
        stop != Stop::none)
      return stop;
  }
  for (std::unique_ptr<Roster>& roster : rosters) {
    roster->put_in_order();
    if (kind_ == StudyKind::separation && suits_blocks(*roster)) roster->fill_pool_ahead();
    streams_.push_back(std::move(roster));
  }

  if (streams_.size() == 1 || kind_ == StudyKind::brokers) {
    add_stratum(0, streams_.size() - 1);
  } else if (!pairs_each) {
    add_stratum(0, 1);
    for (const std::size_t group : {0U, 1U}) add_stratum(group, group, Stratum::Role::comparison);
  } else {
    for (std::size_t from = 0; from < groups; ++from) {
      for (std::size_t to = directed ? 0 : from; to < groups; ++to) add_stratum(from, to);
    }
  }
  return Stop::none;
}

Stop Strata::add_members(std::uint16_t group, Roster& roster) {
  const StudyGroup& given = context_.options.groups[group];
  roster.add_names(group, texts_to_look_up(context_.call, given.names, given.recorded));
  if (given.address.empty()) return Stop::none;
  const ListedGroup listed = fetch_listed_group(context_.call, given.address);
  if (given.label.empty() && !listed.title.empty()) tallies_[group].label = listed.title;
  roster.add_nodes(group, listed.members);
  return listed.stop;
}

void Strata::add_stratum(std::size_t from, std::size_t to, Stratum::Role role) {
  // A person's few neighbors lie on the paths of all that person's pairs, so blocks would make the
  // shares of brokers vary far more than they save.
  const bool uses_blocks = kind_ == StudyKind::separation && suits_blocks(*streams_[from]) &&
                           suits_blocks(*streams_[to]);
  const PairSequence::Options options{.seed = random_key(random_key(context_.seed, from), to),
                                      .directed = context_.call.source().oracle().traits().directed,
                                      .only_across_groups = streams_.size() < tallies_.size(),
                                      .block_side = uses_blocks ? side_of_blocks : 1};
  strata_.push_back({PairSequence(*streams_[from], *streams_[to], options), from, to, role});
}

void Strata::describe(StudyDesign& design) const {
  design.people = context_.people();
  design.pairing = context_.options.pairing;
  design.drawn_from = drawn_from_;
  design.groups = tallies_;
  design.min_follows = context_.options.min_follows;
  design.min_followers = context_.options.min_followers;
  design.random_seed = context_.seed;
  for (const Stratum& stratum : strata_)
    design.block_side = std::max(design.block_side, stratum.sequence.options().block_side);
}

void Strata::require_a_pair() const {
  const auto may_have_pairs = [](const Stratum& stratum) {
    return stratum.role == Stratum::Role::asked_for && stratum.sequence.population() != 0U;
  };
  if (strata_.empty() || std::ranges::any_of(strata_, may_have_pairs)) return;
  const GroupTally& smallest = *std::ranges::min_element(tallies_, {}, &GroupTally::members);
  throw Error(ErrorKind::usage, "a study needs a pair of different people, but " +
                                    describe_losses(smallest) + "; check the names, or add more");
}

}  // namespace wormpath
