// The sentences that say what an answer means, in the terms of its service.
#include <fmt/format.h>

#include <string>

#include "report/answer_parts.hpp"
#include "wormpath/present.hpp"
#include "wormpath/text.hpp"

namespace wormpath {

std::string describe_links(const Circumstances& circumstances) {
  const ServiceTerms& terms = circumstances.terms;
  const std::string where = terms.service.empty() ? "" : " on " + terms.service;
  if (circumstances.reading == Edges::directed)
    return fmt::format("Each hop is one {}{}, from one {} to the next.", terms.link, where,
                       terms.member);
  if (circumstances.reading == Edges::either)
    return fmt::format("Each hop is one {}{}, in either direction.", terms.link, where);
  return fmt::format("Each hop joins two {}s that {}{}.", terms.member, terms.mutual, where);
}

std::string describe_basis(const Answer& answer, const Circumstances& circumstances) {
  std::string links = answer.status == Status::not_found ? "" : describe_links(circumstances);
  const std::string dates = describe_dates(dates_of(answer));
  if (dates.empty()) return links;
  return fmt::format("{}{}This rests on what was fetched {}.", links, links.empty() ? "" : " ",
                     dates);
}

std::string describe_answer(const Answer& answer, const Circumstances& circumstances) {
  const std::string basis = describe_basis(answer, circumstances);
  return headline(answer) + (basis.empty() ? "." : ". " + basis);
}

}  // namespace wormpath
