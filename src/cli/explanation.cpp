#include "cli/explanation.hpp"

#include <fmt/format.h>

#include "text/printable.hpp"

namespace wormpath::cli {
namespace {

std::string explain_no_path(Run& run, const Inquiry& inquiry, const Answer& answer) {
  const std::optional<Edges> reading = run.reading();
  const Enclosure enclosure = answer.enclosure.value_or(Enclosure{});
  const std::string& end = enclosure.of_source ? inquiry.source : inquiry.target;
  const std::string others =
      enclosure.others == 0 ? "nobody" : "at most " + counted(enclosure.others, "other");
  std::string text =
      !answer.enclosure            ? "the two are cut off from each other"
      : reading != Edges::directed ? fmt::format("{} is cut off, and joined to {}", end, others)
      : enclosure.of_source        ? fmt::format("{} is cut off, and leads to {}", end, others)
                                   : fmt::format("{} is cut off, and reached by {}", end, others);
  if (!run.settings.avoid.empty() || !run.settings.avoid_file.empty())
    text += "; a path may lead through the nodes that were avoided";
  const bool of_people = run.api() != nullptr && !run.source().traits().lists_gone_nodes;
  if (reading == Edges::mutual) {
    text += fmt::format("; only mutual {} were counted, and --edges either may join them",
                        of_people ? "follows" : "links");
  } else if (reading == Edges::directed && run.source().traits().has_in_lists) {
    text += "; links were followed forwards only, and --edges either may join them";
  } else if (run.api() != nullptr) {
    text += "; --max-age 0 asks again, in case that has changed";
  }
  return text;
}

std::string explain_obstacle(Run& run, const Answer& answer,
                             const std::function<std::string(Node)>& name_of) {
  std::string list = "a list";
  if (const auto query = answer.obstacle_list) {
    list = run.reading() != Edges::directed     ? "the list of "
           : query->direction == Direction::out ? "the list of links from "
                                                : "the list of links to ";
    list += name_of(query->node);
  }
  switch (answer.obstacle.value_or(ListState::failed)) {
    case ListState::hidden:
      return fmt::format(
          "a hidden list is in the way{}; no request can show it, unless it has been opened since "
          "(--max-age)",
          answer.obstacle_list ? ", " + list : "");
    case ListState::gone:
      return fmt::format(
          "a listed node is gone or private, in {}; --max-age asks whether it is back", list);
    case ListState::partial:
      return list +
             " is capped or known only in part; a higher --max-pages reads a capped one further";
    default: return fmt::format("the API keeps failing on {}; try again later", list);
  }
}

}  // namespace

std::string explain(Run& run, const Inquiry& inquiry, const Answer& answer,
                    const std::function<std::string(Node)>& name_of) {
  if (answer.exact() && (!answer.all || answer.all->complete)) return "";
  if (answer.status == Status::no_path) return explain_no_path(run, inquiry, answer);
  if (answer.status == Status::not_found) {
    return run.api() == nullptr ? "the graph has no such id; check the spelling"
                                : "the API knows no such name, or no longer; check the spelling, "
                                  "or paste its address";
  }
  if (!answer.refusal.empty()) return "a name cannot be looked up";
  if (answer.stop == Stop::budget) {
    return run.api() != nullptr || !run.settings.store.empty()
               ? "the budget is spent; run this again to go on"
               : "the budget is spent; raise --budget";
  }
  if (answer.stop == Stop::offline)
    return "the store does not hold enough; run this without --offline";
  if (answer.obstacle || answer.status == Status::undecided)
    return explain_obstacle(run, answer, name_of);
  if (answer.all) return "some links cannot be checked; try again later";
  if (run.settings.budget == run.source().spend().requests && !run.settings.max_error &&
      run.settings.method == Method::automatic)
    return "the budget did not reach to a proof; raise --budget";
  return run.settings.max_error ? "that is within --max-error; --max-error 0 proves it"
                                : "no proof was asked for; --method exact gives one";
}

}  // namespace wormpath::cli
