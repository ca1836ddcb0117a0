// Why an answer is not a proven path, and what to try.
#include <fmt/format.h>

#include "report/partial_causes.hpp"
#include "wormpath/present.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

Explanation explain_no_path(const Inquiry& inquiry, const Answer& answer,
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
  if (reading == Edges::mutual)
    return {text + fmt::format("; only mutual {} were counted", of_people ? "follows" : "links"),
            either, ", and "};
  if (reading == Edges::directed && how.traits.has_in_lists && !how.is_function)
    return {text + "; links were followed forwards only", either, ", and "};
  if (!how.traits.remote) return {text};
  return {text, fmt::format("{} 0 asks again, in case that has changed{}", how.spell("max_age"),
                            how.refetching_note())};
}

Explanation explain_obstacle(const Inquiry& inquiry, const Answer& answer, const Circumstances& how,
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
      return {"a hidden list is in the way" + (answer.obstacle_list ? ", " + list : ""),
              fmt::format(
                  "no request can show it, unless it has been opened since, which {} 0 finds out{}",
                  how.spell("max_age"), how.refetching_note())};
    case ListState::gone:
      return {"a listed node is gone or private, in " + list,
              fmt::format("{} 0 asks whether it is back{}", how.spell("max_age"),
                          how.refetching_note())};
    case ListState::partial: return explain_partial(inquiry, list, how);
    default: return {"the API keeps failing on " + list, "try again later" + how.reopening_note()};
  }
}

Explanation explain_ambiguity(Ambiguity ambiguity, const std::string& name) {
  if (ambiguity == Ambiguity::unvetted_node) {
    return {fmt::format(
                "a path leads through {}, but the API does not say whether that is a person", name),
            "check what the token may read, or try again later"};
  }
  return {ambiguity == Ambiguity::unlisted_id
              ? "no list has an id of the same form as the target's"
              : fmt::format("the lists contradict each other: the source or target lists {}, whose "
                            "own list leaves it out",
                            name),
          "if the API takes ids in several forms, type them as its lists do, like " + name};
}

Explanation explain_not_found(const Circumstances& how) {
  const std::string advice = "check the spelling";
  if (how.is_function) return {"the function knows no such id", advice};
  if (!how.traits.remote)
    return {how.has_names ? "the graph has no such id or name" : "the graph has no such id",
            advice};
  return {"the API knows no such name, or no longer",
          advice + (how.takes_addresses ? ", or paste its address" : "")};
}

Explanation explanation_of(const Inquiry& inquiry, const Answer& answer, const Circumstances& how,
                           const std::function<std::string(Node)>& name_of) {
  if (answer.exact() && (!answer.all || answer.all->complete)) return {};
  if (answer.status == Status::no_path) return explain_no_path(inquiry, answer, how);
  if (answer.status == Status::not_found) return explain_not_found(how);
  if (!answer.refusal.empty())
    return {how.traits.remote || how.is_function ? "a name cannot be looked up" : answer.refusal};
  if (answer.stop == Stop::budget) return {"the budget is spent", how.budget_advice()};
  if (answer.stop == Stop::offline)
    return {"the store does not hold enough",
            "run this without " + how.spell("offline") + how.reopening_note()};
  if (answer.ambiguity != Ambiguity::none && answer.obstacle_list)
    return explain_ambiguity(answer.ambiguity, name_of(answer.obstacle_list->node));
  if (answer.obstacle || answer.status == Status::undecided)
    return explain_obstacle(inquiry, answer, how, name_of);
  if (answer.all) return {"some links cannot be checked", "try again later" + how.reopening_note()};
  if (how.proof_was_too_dear)
    return {"the budget ran out before a proof",
            "raise " + how.spell("budget") + (how.has_call_budget ? "" : how.reopening_note())};
  if (how.has_max_error)
    return {"that is within " + how.spell("max_error"), how.spell("max_error") + " 0 proves it"};
  return {"no proof was asked for", how.spell("method") + " exact gives one"};
}

}  // namespace

std::string explain(const Inquiry& inquiry, const Answer& answer, const Circumstances& how,
                    const std::function<std::string(Node)>& name_of) {
  const auto [cause, advice, joiner] = explanation_of(inquiry, answer, how, name_of);
  return advice.empty() ? cause : cause + joiner + advice;
}

std::string describe_cause(const Inquiry& inquiry, const Answer& answer,
                           const Circumstances& circumstances,
                           const std::function<std::string(Node)>& name_of) {
  return explanation_of(inquiry, answer, circumstances, name_of).cause;
}

}  // namespace wormpath
