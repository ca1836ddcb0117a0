#pragma once

#include "routing/search/ends.hpp"
#include "routing/search/whole_list_search.hpp"
#include "routing/stepping/step_search.hpp"

namespace wormpath {

/// Slack that any path satisfies.
inline constexpr std::uint32_t any_path = 1U << 30;

/// Whether the answer is proven to be within `slack` hops of the shortest.
inline bool is_within(const Answer& answer, std::uint32_t slack) {
  return answer.status == Status::found && answer.length() - answer.lower_bound <= slack;
}

/// Empties an answer, keeping the room for its path.
void reset(Answer& answer);

/// A promise of accuracy that more requests could still keep is not an answer yet.
void withhold_if_unproven(Answer& answer, std::uint32_t slack);

/// Turns what is known into an answer, and fetches until that answer is as sure as was asked.
/// Every method ends here or falls back on it. Answers are valid until the next call.
class Prover {
 public:
  /// Whether a search has made sure that the source and the target exist.
  enum class EndsExist : std::uint8_t { confirmed, unchecked };

  explicit Prover(Gateway& gateway)
      : gateway_(gateway),
        knowledge_(gateway.knowledge()),
        known_search_(knowledge_),
        whole_list_search_(gateway),
        step_search_(knowledge_) {}

  /// Exact search with the given slack.
  Answer& prove(Node source, Node target, std::uint32_t slack);
  /// Where Knowledge::has_steps: looks for a shorter path than the best known, and proves nothing.
  /// `gain` is then what a further step would be worth, to compare inquiries by.
  Answer& shorten(Node source, Node target, double& gain);
  /// The answer from what is known. Spends nothing; `stop_reason` explains what stays open.
  const Answer& known_answer(const Ends& ends, Stop stop_reason);

  /// Frames a method's own `search(source, target, answer)` between distinct ends: bills it, checks
  /// that the ends exist unless it returns true, and repeats it if an end proves to be merged.
  template <class Search>
  Answer& run_inquiry(Node source, Node target, const Search& search) {
    const std::uint64_t spent = gateway_.budget().spent();
    const bool may_be_unlisted = knowledge_.traits().lists_omit_bystanders;
    knowledge_.updater().admit(std::max(source, target));
    do {
      source = knowledge_.nodes().canonical(source);
      target = knowledge_.nodes().canonical(target);
      reset(answer_);
      if (may_be_unlisted) answer_.stop = fetch_unlisted_ends(source, target);
      const bool ends_exist =
          source != target && search(source, target, answer_) == EndsExist::confirmed;
      if (may_be_unlisted) weaken_for_unlisted_ends(source, target);
      if (!ends_exist) confirm_ends(source, target, Fetching::allowed);
    } while (knowledge_.nodes().canonical(source) != source ||
             knowledge_.nodes().canonical(target) != target);
    if (!answer_.obstacle) answer_.obstacle_list.reset();
    answer_.requests = gateway_.budget().spent() - spent;
    return answer_;
  }
  /// Fetches until `answer` is within `slack`, or nothing more is worth fetching. If `answer.stop`
  /// is set already, it only reads what is known.
  void tighten(Node source, Node target, std::uint32_t slack, Answer& answer);

  /// The list of an end that other lists leave out, if it is not complete.
  std::optional<Query> open_unlisted_end(Node source, Node target) const;

 private:
  enum class Fetching : std::uint8_t { allowed, forbidden };
  enum class PathChange : std::uint8_t { shortened, not_shortened };
  enum class Verification : std::uint8_t { answer_holds, facts_changed };

  void read_known(Node source, Node target, Answer& answer);
  void fetch_until(Node source, Node target, std::uint32_t slack, Answer& answer);
  /// Returns true if the path has become shorter.
  PathChange take_steps(Node source, Node target, StepSearch::Goal goal, std::uint32_t slack,
                        Answer& answer);
  /// Returns whether the answer stands, and need not be read again.
  Verification verify_path(Answer& answer);
  /// An end that other lists leave out is joined to the rest by its own list alone. Unless that is
  /// complete, it may have an edge to anybody.
  Stop fetch_unlisted_ends(Node source, Node target);
  void weaken_for_unlisted_ends(Node source, Node target);
  std::vector<Query> unlisted_ends(Node source, Node target) const;
  void confirm_ends(Node source, Node target, Fetching fetching);

  Gateway& gateway_;
  Knowledge& knowledge_;
  KnownSearch known_search_;
  WholeListSearch whole_list_search_;
  StepSearch step_search_;
  Answer answer_;
};

}  // namespace wormpath
