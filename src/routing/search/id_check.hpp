#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <unordered_set>

#include "routing/knowledge/gateway.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// Checks for Prover that the source and the target go by the ids that lists use. An API may accept
/// an id in a form that it never sends. Such a node has lists but is in none, so a proof that no
/// list has it would be false.
///
/// An end is checked only if no reply has confirmed its id, and either a neighbor's list leaves it
/// out or its id looks unlike the listed ones.
class IdCheck {
 public:
  /// If the facts have changed, the inquiry must be answered again.
  enum class Result : std::uint8_t { answer_is_final, facts_changed };

  explicit IdCheck(Gateway& gateway) : gateway_(gateway), knowledge_(gateway.knowledge()) {}

  /// Withdraws the answer's `no_path` or lower bound if it rests on an id that lists may not use.
  Result apply(Node source, Node target, Answer& answer) {
    return check_ends(source, target, Fetching::allowed, answer);
  }
  /// Checks the answer without a request, and withdraws whatever would take one to check.
  void apply_known(Node source, Node target, Answer& answer);

 private:
  enum class Fetching : std::uint8_t { allowed, forbidden };
  enum class IdForm : std::uint8_t { number, address, word };
  /// One of an end's lists, and the list of one of its entries that should have the end in turn.
  struct Witness {
    Query own;
    Query reciprocal;
  };
  /// What the known lists show about an end's id.
  struct Findings {
    bool is_listed = false;
    std::optional<Witness> lacking;  ///< Its reciprocal list is complete and lacks the end.
    std::optional<Witness> unread;   ///< Its reciprocal list can still be fetched.
  };

  Result check_ends(Node source, Node target, Fetching fetching, Answer& answer);
  Result check(Node end, Node other_end, Fetching fetching, Answer& answer);
  Findings examine(Node end);
  /// If the ends' lists have entries but none with an id of the same form as that of `end`, returns
  /// one of those entries.
  std::optional<Node> entry_of_other_form(Node end, Node other_end);
  IdForm form_of(Node node);
  /// Returns a list whose entries could confirm or contradict the end's id.
  std::optional<Query> list_to_fetch(Node end, const Findings& findings) const;
  /// Returns the query by which Gateway fetches one of the source's own lists.
  Query query_for(Query list) const;

  Gateway& gateway_;
  Knowledge& knowledge_;
  /// The ends that need no further check: a list has them, or their disagreement with a neighbor
  /// has turned out to be a change of the network.
  std::unordered_set<Node> cleared_;
  /// The forms are cached because reading an id from the store takes longer than a cached inquiry.
  std::unordered_map<Node, IdForm> forms_;
};

}  // namespace wormpath
