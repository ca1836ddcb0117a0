// Why an answer is not a proven path, and what to try.
#include <fmt/format.h>

#include "report/partial_causes.hpp"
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
  // A graph's store belongs to one way of reading its links.
  const std::string either = fmt::format(
      "{} either{} may join them{}", how.spell("edges"),
      !how.traits.remote && how.keeps_lists ? ", with another " + how.spell("store") + "," : "",
      how.refetching_note());
  if (reading == Edges::mutual) {
    text += fmt::format("; only mutual {} were counted, and {}", of_people ? "follows" : "links",
                        either);
  } else if (reading == Edges::directed && how.traits.has_in_lists && !how.is_function) {
    text += "; links were followed forwards only, and " + either;
  } else if (how.traits.remote) {
    text += fmt::format("; {} 0 asks again, in case that has changed{}", how.spell("max_age"),
                        how.refetching_note());
  }
  return text;
}

std::string explain_obstacle(const Inquiry& inquiry, const Answer& answer, const Circumstances& how,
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
          "a hidden list is in the way{}; no request can show it, unless it has been opened since, "
          "which {} 0 finds out{}",
          answer.obstacle_list ? ", " + list : "", how.spell("max_age"), how.refetching_note());
    case ListState::gone:
      return fmt::format("a listed node is gone or private, in {}; {} 0 asks whether it is back{}",
                         list, how.spell("max_age"), how.refetching_note());
    case ListState::partial: return explain_partial(inquiry, list, how);
    default:
      return fmt::format("the API keeps failing on {}; try again later{}", list,
                         how.reopening_note());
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
    if (how.is_function) return "the function knows no such id; check the spelling";
    if (!how.traits.remote)
      return fmt::format("the graph has no such id{}; check the spelling",
                         how.has_names ? " or name" : "");
    return std::string("the API knows no such name, or no longer; check the spelling") +
           (how.takes_addresses ? ", or paste its address" : "");
  }
  if (!answer.refusal.empty())
    return how.traits.remote || how.is_function ? "a name cannot be looked up" : answer.refusal;
  if (answer.stop == Stop::budget) return "the budget is spent; " + how.budget_advice();
  if (answer.stop == Stop::offline)
    return "the store does not hold enough; run this without " + how.spell("offline") +
           how.reopening_note();
  if (answer.ambiguity != Ambiguity::none && answer.obstacle_list)
    return explain_ambiguity(answer.ambiguity, name_of(answer.obstacle_list->node));
  if (answer.obstacle || answer.status == Status::undecided)
    return explain_obstacle(inquiry, answer, how, name_of);
  if (answer.all) return "some links cannot be checked; try again later" + how.reopening_note();
  if (how.proof_was_too_dear)
    return "the budget ran out before a proof; raise " + how.spell("budget") +
           (how.has_call_budget ? "" : how.reopening_note());
  return how.has_max_error
             ? fmt::format("that is within {0}; {0} 0 proves it", how.spell("max_error"))
             : fmt::format("no proof was asked for; {} exact gives one", how.spell("method"));
}

}  // namespace wormpath
