#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "session/studies/accounts.hpp"
#include "session/studies/study_context.hpp"
#include "studies/people_stream.hpp"

namespace wormpath {

/// The people of a finite population: of one or more groups, or of a whole graph. Their order comes
/// from the seed and their names, and not from the order in which they were given. Names are looked
/// up only as far as the sample needs them.
class Roster final : public PeopleStream {
 public:
  /// The roster counts its names in `tallies`, which has an entry for each group. Both arguments
  /// must outlive it.
  Roster(StudyContext& context, std::span<GroupTally> tallies)
      : context_(context), tallies_(tallies) {}

  // These three add people. They make no request.
  void add_names(std::uint16_t group, std::span<const std::string> names);
  void add_nodes(std::uint16_t group, std::span<const Node> nodes);
  void add_whole_graph(const Graph& graph);
  /// Shuffles the people, and drops the repeats that show without a request. Call it after adding
  /// all of them, and before any other use.
  void put_in_order();
  /// Has more people looked up than are reached, where that is cheap, to fill the pool.
  void fill_pool_ahead() { fills_pool_ahead_ = true; }

  Stop reach(std::size_t count) override;
  std::span<const Participant> people() const override { return people_; }
  bool is_complete() const override { return next_ == entries_.size(); }
  std::optional<std::uint64_t> limit() const override { return entries_.size(); }
  const SizePool& pool() const override { return pool_; }

 private:
  struct Entry {
    std::uint64_t key = 0;  ///< The entries are taken in the order of their keys.
    std::uint16_t group = 0;
    std::optional<Node> node{};  ///< It is empty until the name has been looked up.
    std::string name{};
  };

  void add_node(std::uint16_t group, Node node, std::string_view id);
  /// Admits or rejects the next entries. It goes no further than the first that it cannot judge.
  Stop examine(std::size_t count);
  /// Gives each entry its node, if it has one. Shortens `entries` to those that were looked up.
  Stop look_up(std::span<Entry>& entries);
  void identify(Entry& entry, const Resolved& lookup);
  void admit(const Entry& entry, const Screening& screening);

  StudyContext& context_;
  std::span<GroupTally> tallies_;
  std::vector<Entry> entries_;
  bool fills_pool_ahead_ = false;
  std::size_t next_ = 0;
  /// The ids that each group names directly. A handle of the same person counts as a repeat even if
  /// it comes first, or else the person would have two chances to be drawn.
  std::set<std::pair<std::uint16_t, std::string>> named_ids_;
  std::unordered_set<std::uint64_t> seen_;  ///< Each is a group in the high half, and a node.
  std::vector<Participant> people_;
  SizePool pool_;
};

}  // namespace wormpath
