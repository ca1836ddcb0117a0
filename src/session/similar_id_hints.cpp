#include "session/similar_id_hints.hpp"

#include <fmt/format.h>

#include "wormpath/text.hpp"

namespace wormpath {

void SimilarIdHints::consider(const Graph& graph, const Inquiry& inquiry, const Answer& answer,
                              const Notifier& notifier) {
  constexpr std::size_t most_hints = 10;
  const bool has_no_path = answer.status == Status::no_path || answer.status == Status::not_found;
  if (!has_no_path || given_.size() >= most_hints) return;
  if (!similar_) similar_.emplace(graph.ids, SimilarIds::Ignoring::spelling);
  const auto give = [&](const std::string& hint) {
    if (given_.insert(hint).second) notifier.warn(hint);
  };
  for (const std::string* end : {&inquiry.source, &inquiry.target}) {
    if (const std::optional<std::string> difference = similar_->describe(*end))
      give(*difference + ", but ids must match exactly to be one node.");
  }
  if (given_.empty() && similar_->count() > 0) {
    give(fmt::format("The graph writes {} in more than one way, which may hide a path: {}.",
                     counted(similar_->count(), "name"), similar_->describe_first()));
  }
}

}  // namespace wormpath
