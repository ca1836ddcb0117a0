#include "routing/search/ends.hpp"

#include "base/require.hpp"

namespace wormpath {

// Targets are resolved after sources, so that no target is looked up for a source that does not
// exist.
std::vector<Ends> resolve_ends(Gateway& gateway, std::span<const Inquiry> inquiries) {
  std::vector<Ends> all(inquiries.size());
  std::vector<std::string> names;
  std::vector<std::string> upcoming;
  for (const Inquiry& inquiry : inquiries) {
    names.push_back(inquiry.source);
    if (gateway.knowledge().has_steps()) upcoming.push_back(inquiry.target);
  }
  const std::vector<Resolved> sources = gateway.resolve(names, Direction::out, upcoming);
  names.clear();
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (sources[i].node) names.push_back(inquiries[i].target);
  }
  const std::vector<Resolved> targets = gateway.resolve(names, Direction::in);
  for (std::size_t i = 0, next_target = 0; i < all.size(); ++i) {
    all[i].source = sources[i];
    all[i].target = sources[i].node ? targets[next_target++] : Resolved{.stop = sources[i].stop};
    all[i].requests = all[i].source.requests + all[i].target.requests;
  }
  return all;
}

Answer unresolved_answer(const Ends& ends) {
  WORMPATH_REQUIRE(!ends.known());
  // If one end does not exist, that decides the answer, whatever happened to the other lookup.
  const bool blame_target =
      ends.source.node ||
      (ends.source.stop != Stop::none && !ends.target.node && ends.target.stop == Stop::none);
  const Resolved& end = blame_target ? ends.target : ends.source;
  Answer answer{.stop = end.stop};
  if (end.stop == Stop::none && end.failed) {
    answer.obstacle = end.obstacle;
    answer.refusal = end.refusal;
  } else if (end.stop == Stop::none) {
    answer.status = Status::not_found;
    (blame_target ? answer.target_missing : answer.source_missing) = true;
  }
  add_ends(ends, answer);
  return answer;
}

void add_ends(const Ends& ends, Answer& answer) {
  answer.requests += ends.requests;
  for (const auto& date : {ends.source.as_of, ends.target.as_of}) add_dates(answer, {date, date});
}

}  // namespace wormpath
