#pragma once

#include "routing/search/ends.hpp"
#include "routing/search/id_check.hpp"
#include "routing/search/known_search.hpp"
#include "routing/search/shared_ends.hpp"
#include "routing/search/whole_list_search.hpp"
#include "routing/stepping/step_search.hpp"

namespace wormpath {

/// Slack is the number of hops by which a path may exceed its lower bound. This slack is so large
/// that any path satisfies it.
inline constexpr std::uint32_t any_path = 1U << 30;

/// Whether the answer is proven to be within `slack` hops of the shortest.
inline bool is_within(const Answer& answer, std::uint32_t slack) {
  return answer.status == Status::found && answer.length() - answer.lower_bound <= slack;
}

/// Empties an answer, but keeps the memory of its path.
void reset(Answer& answer);

/// Marks a found path as undecided if fetching was stopped before the path was proven to be within
/// `slack`.
void withhold_if_unproven(Answer& answer, std::uint32_t slack);

/// Reads an answer from what is known, and fetches until that answer is as accurate as was asked
/// for. Every method uses it, at least as a fallback. A returned answer is valid until the next
/// call.
class Prover {
 public:
  /// Whether a search has made sure that the source and the target exist.
  enum class EndsExist : std::uint8_t { confirmed, unchecked };

  explicit Prover(Gateway& gateway)
      : gateway_(gateway),
        knowledge_(gateway.knowledge()),
        known_search_(knowledge_),
        whole_list_search_(gateway),
        step_search_(knowledge_),
        shared_ends_(gateway),
        id_check_(gateway) {}

  /// Runs exact search until the path is proven to be within `slack` hops of the shortest, or
  /// nothing more can be fetched.
  Answer& prove(Node source, Node target, std::uint32_t slack);
  /// Looks for a path that is shorter than the best known one, without trying to prove it.
  /// Knowledge::has_steps must hold.
  Answer& shorten(Node source, Node target);
  /// Returns the answer that follows from what is known, without a request. An undecided answer
  /// gets `stop_reason` as its `stop`.
  const Answer& known_answer(const Ends& ends, Stop stop_reason);

  /// Runs a method's own `search(source, target, answer)`, which returns an EndsExist and is called
  /// only if the two nodes differ. This function counts the requests, checks that both nodes exist
  /// unless the search has done so, and repeats the search if one of them turns out to be merged
  /// into another node or if checking their ids brings new lists.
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
      withhold_if_unvetted();
    } while (knowledge_.nodes().canonical(source) != source ||
             knowledge_.nodes().canonical(target) != target ||
             id_check_.apply(source, target, answer_) == IdCheck::Result::facts_changed);
    if (!answer_.obstacle) answer_.obstacle_list.reset();
    answer_.requests = gateway_.budget().spent() - spent;
    return answer_;
  }
  /// Fetches until `answer` is within `slack`, or nothing more is worth fetching. If `answer.stop`
  /// is set already, it does not search, but may still fetch lists that verify the path or its
  /// target.
  void tighten(Node source, Node target, std::uint32_t slack, Answer& answer);

  /// Passes a path and a lower bound to Gateway::on_search, as far as an answer could claim them.
  void report_search(Node source, Node target, std::span<const Node> path,
                     std::uint32_t lower_bound);

  /// The source or target is an "unlisted end" if it is a bystander (not a person, but for example
  /// an organization) that other nodes' lists may omit. Returns the list of such an end, if that
  /// list is not complete.
  std::optional<Query> open_unlisted_end(Node source, Node target) const;

 private:
  enum class Fetching : std::uint8_t { allowed, forbidden };
  enum class PathChange : std::uint8_t { shortened, not_shortened };
  enum class Verification : std::uint8_t { answer_holds, facts_changed };

  void read_known(Node source, Node target, Answer& answer);
  void fetch_until(Node source, Node target, std::uint32_t slack, Answer& answer);
  /// Runs the WholeListSearch, and reports its progress. `known` is the answer so far.
  Stop fetch_whole_lists(Node source, Node target, std::uint32_t slack, const Answer& known);
  /// Carries out steps until the path gets shorter, no step is left, or fetching stops.
  PathChange take_steps(Node source, Node target, StepSearch::Goal goal, std::uint32_t slack,
                        Answer& answer);
  /// Fetches the lists that show whether each node of the answer's path exists and may be passed
  /// through. If that changes the facts, the answer must be read again.
  Verification verify_path(Answer& answer);
  /// Drops the answer's path if it leads through a node that cannot be vetted.
  void withhold_if_unvetted();
  /// Fetches the list of a source or target that other nodes' lists may omit, since only its own
  /// list shows its edges. Until that list is complete, the end may have an edge to any node.
  Stop fetch_unlisted_ends(Node source, Node target);
  /// Lowers the bound to one hop, and withdraws `no_path`, if an unlisted end's list is not
  /// complete.
  void weaken_for_unlisted_ends(Node source, Node target);
  std::vector<Query> unlisted_ends(Node source, Node target) const;
  void confirm_ends(Node source, Node target, Fetching fetching);

  Gateway& gateway_;
  Knowledge& knowledge_;
  KnownSearch known_search_;
  WholeListSearch whole_list_search_;
  StepSearch step_search_;
  SharedEnds shared_ends_;
  IdCheck id_check_;
  Answer answer_;
};

}  // namespace wormpath
