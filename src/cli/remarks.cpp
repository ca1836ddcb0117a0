#include "cli/remarks.hpp"

#include <fmt/format.h>

#include "graph/near_miss.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

constexpr int most_of_a_kind = 10;

}  // namespace

void Remarks::note_age(std::optional<std::int64_t> as_of) {
  if (as_of && *as_of < oldest_ms_.value_or(run_.started_ms)) oldest_ms_ = as_of;
}

void Remarks::note(const Inquiry& inquiry, const Answer& answer) {
  note_age(answer.as_of);
  if (!answer.refusal.empty() && ++refusals_ <= most_of_a_kind)
    run_.console.say(answer.refusal + ".");
  if (answer.status == Status::not_found && run_.api() == nullptr && ++misses_ <= most_of_a_kind)
    suggest(answer.source_missing ? inquiry.source : inquiry.target);
}

void Remarks::suggest(const std::string& typed) {
  if (run_.settings.quiet) return;
  if (const auto node = near_miss(*run_.graph(), typed)) {
    run_.console.say(fmt::format("The graph has no {}; did you mean {}?", excerpt(typed),
                                 excerpt(run_.graph()->ids.text(*node))));
  }
}

void Remarks::close() {
  if (!oldest_ms_) return;
  const double age = static_cast<double>(unix_ms_now() - *oldest_ms_) / 1000;
  run_.summary_fields["oldest_fact_seconds"] = age;
  run_.console.say(fmt::format(
      "This rests on stored facts up to {} old; --max-age PERIOD fetches older ones again.",
      readable_time(age)));
}

}  // namespace wormpath::cli
