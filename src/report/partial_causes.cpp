#include "report/partial_causes.hpp"

#include <fmt/format.h>

#include <array>

namespace wormpath {

std::string_view word_for(PartialCause cause) {
  return std::array{"",
                    "capped",
                    "other_server",
                    "incomplete",
                    "source_on_other_server",
                    "target_on_other_server"}[static_cast<std::size_t>(cause)];
}

Explanation explain_partial(const Inquiry& inquiry, const std::string& list,
                            const Circumstances& how) {
  const auto not_met = [&](const std::string& name) {
    return Explanation{name + " lives on another server, and this one has not met the account",
                       how.ask_other_server("its own server")};
  };
  switch (how.partial_cause) {
    case PartialCause::capped:
      return {list + " is capped", fmt::format("a higher {} reads it further{}",
                                               how.spell("max_pages"), how.refetching_note())};
    case PartialCause::other_server:
      return {list +
                  " is incomplete, because the account lives on another server and this one knows "
                  "only some of its links",
              how.ask_other_server("the account's own server")};
    case PartialCause::incomplete:
      return {list + " is known only in part, because the source does not give all of it"};
    case PartialCause::source_on_other_server: return not_met(inquiry.source);
    case PartialCause::target_on_other_server: return not_met(inquiry.target);
    case PartialCause::unknown: break;
  }
  return {list + " is capped or known only in part",
          fmt::format("a higher {} reads a capped one further", how.spell("max_pages"))};
}

}  // namespace wormpath
