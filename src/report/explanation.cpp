// Why an answer is not a proven path, and what to try.
#include <fmt/format.h>

#include "wormpath/present.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

std::string explain_no_path(const Inquiry& inquiry, const Answer& answer,
                            const Circumstances& how) {
  const std::optional<Edges> reading = how.reading;
  const ReachableSet enclosure = answer.enclosure.value_or(ReachableSet{});
  const std::string& end = enclosure.of_source ? inquiry.source : inquiry.target;
  const std::string others =
      enclosure.others == 0 ? "nobody" : "at most " + counted(enclosure.others, "other");
  std::string text =
      !answer.enclosure            ? "the two are cut off from each other"
      : reading != Edges::directed ? fmt::format("{} is cut off, and joined to {}", end, others)
      : enclosure.of_source        ? fmt::format("{} is cut off, and leads to {}", end, others)
                                   : fmt::format("{} is cut off, and reached by {}", end, others);
  if (how.avoids) text += "; a path may lead through the nodes that were avoided";
  const bool of_people = how.traits.remote && !how.traits.lists_gone_nodes;
  if (reading == Edges::mutual) {
    text += fmt::format("; only mutual {} were counted, and {} either may join them",
                        of_people ? "follows" : "links", how.spell("edges"));
  } else if (reading == Edges::directed && how.traits.has_in_lists) {
    text += fmt::format("; links were followed forwards only, and {} either may join them",
                        how.spell("edges"));
  } else if (how.traits.remote) {
    text += fmt::format("; {} 0 asks again, in case that has changed", how.spell("max_age"));
  }
  return text;
}

std::string explain_obstacle(const Answer& answer, const Circumstances& how,
                             const std::function<std::string(Node)>& name_of) {
  std::string list = "a list";
  if (const auto query = answer.obstacle_list) {
    list = how.reading != Edges::directed       ? "the list of "
           : query->direction == Direction::out ? "the list of links from "
                                                : "the list of links to ";
    list += name_of(query->node);
  }
  switch (answer.obstacle.value_or(ListState::failed)) {
    case ListState::hidden:
      return fmt::format(
          "a hidden list is in the way{}; no request can show it, unless it has been opened since "
          "({})",
          answer.obstacle_list ? ", " + list : "", how.spell("max_age"));
    case ListState::gone:
      return fmt::format("a listed node is gone or private, in {}; {} asks whether it is back",
                         list, how.spell("max_age"));
    case ListState::partial:
      return fmt::format(
          "{} is capped or known only in part; a higher {} reads a capped one further", list,
          how.spell("max_pages"));
    default: return fmt::format("the API keeps failing on {}; try again later", list);
  }
}

std::string explain_ambiguity(Ambiguity ambiguity, const std::string& name) {
  if (ambiguity == Ambiguity::unvetted_node) {
    return fmt::format(
        "a path leads through {}, but the API does not say whether that is a person; check what "
        "the token may read, or try again later",
        name);
  }
  return fmt::format(
      "{}; if the API takes ids in several forms, type them as its lists do, like {}",
      ambiguity == Ambiguity::unlisted_id
          ? "no list has an id of the same form as the target's"
          : fmt::format("the lists contradict each other: the source or target lists {}, whose "
                        "own list leaves it out",
                        name),
      name);
}

}  // namespace

std::string explain(const Inquiry& inquiry, const Answer& answer, const Circumstances& how,
                    const std::function<std::string(Node)>& name_of) {
  if (answer.exact() && (!answer.all || answer.all->complete)) return "";
  if (answer.status == Status::no_path) return explain_no_path(inquiry, answer, how);
  if (answer.status == Status::not_found) {
    return !how.traits.remote ? "the graph has no such id; check the spelling"
                              : "the API knows no such name, or no longer; check the spelling, "
                                "or paste its address";
  }
  if (!answer.refusal.empty()) return "a name cannot be looked up";
  if (answer.stop == Stop::budget) {
    return how.keeps_lists ? "the budget is spent; run this again to go on"
                           : "the budget is spent; raise " + how.spell("budget");
  }
  if (answer.stop == Stop::offline)
    return "the store does not hold enough; run this without " + how.spell("offline");
  if (answer.ambiguity != Ambiguity::none && answer.obstacle_list)
    return explain_ambiguity(answer.ambiguity, name_of(answer.obstacle_list->node));
  if (answer.obstacle || answer.status == Status::undecided)
    return explain_obstacle(answer, how, name_of);
  if (answer.all) return "some links cannot be checked; try again later";
  if (how.proof_was_too_dear)
    return "the budget ran out before a proof; raise " + how.spell("budget");
  return how.has_max_error
             ? fmt::format("that is within {0}; {0} 0 proves it", how.spell("max_error"))
             : fmt::format("no proof was asked for; {} exact gives one", how.spell("method"));
}

}  // namespace wormpath
