#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "session/studies/roster.hpp"
#include "session/studies/study_context.hpp"
#include "studies/accuracy.hpp"
#include "studies/pair_sequence.hpp"

namespace wormpath {

enum class StudyKind : std::uint8_t { separation, brokers };

/// One population of pairs, such as those from one group to another, with its own sample.
struct Stratum {
  enum class Role : std::uint8_t {
    asked_for,
    /// It holds the pairs within one of two groups, to compare with those across them.
    comparison,
  };

  PairSequence sequence;
  std::size_t from_group = 0;
  std::size_t to_group = 0;
  Role role = Role::asked_for;
  std::vector<SampledPair> pairs{};
  std::vector<SampledPair> waiting{};  ///< These were drawn, but have not been searched for.
  /// The pairs that left the population because an end was deleted after it had been drawn.
  std::uint64_t vanished = 0;
  StudyEnd end = StudyEnd::running;
  std::optional<double> stopped_at{};  ///< The precision that ended the sampling, if one did.
  SampleAccuracy accuracy{};           ///< It is as of the last time that it was computed.
  /// If a stop cut the last pair off, this is the accuracy without it. Forecasts go by that, since
  /// a longer run would prove the pair.
  std::optional<SampleAccuracy> accuracy_before_stop{};

  PairSample sample() const;
};

/// Works out which populations a study is about, and owns their people.
class Strata {
 public:
  /// Throws Error if the groups do not fit the pairing. It does not open the source.
  static void check(const StudyCall& options);

  /// The context must outlive the object.
  Strata(StudyContext& context, StudyKind kind) : context_(context), kind_(kind) {}
  Strata(const Strata&) = delete;
  Strata& operator=(const Strata&) = delete;

  /// Fetches the groups that are lists on the service, and makes the strata. There are none if it
  /// is stopped. Throws Error if the source cannot supply the people.
  Stop prepare();

  /// Those that were asked for come first.
  std::span<Stratum> all() { return strata_; }
  std::span<const Stratum> all() const { return strata_; }
  /// Fills in where the people came from, and what became of them.
  void describe(StudyDesign& design) const;
  /// Throws Error if it is known that the study has no pair.
  void require_a_pair() const;

 private:
  Stop add_members(std::uint16_t group, Roster& roster);
  Stop prepare_groups();
  void add_stratum(std::size_t from, std::size_t to, Stratum::Role role = Stratum::Role::asked_for);

  StudyContext& context_;
  StudyKind kind_;
  std::string drawn_from_;
  std::vector<GroupTally> tallies_;
  /// There is one for each group, or else one for all groups together.
  std::vector<std::unique_ptr<PeopleStream>> streams_;
  std::vector<Stratum> strata_;
};

}  // namespace wormpath
