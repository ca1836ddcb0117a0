#include "oracle/names/detail_fetcher.hpp"

#include <span>
#include <vector>

#include "oracle/names/person_details.hpp"

namespace wormpath {

Person DetailFetcher::describe(Node node) {
  return describe_person(endpoint_, node, cache_.tables.nodes.get(node));
}

Stop DetailFetcher::fetch_if_missing(Node node) {
  if (asked_.contains(node) || cache_.nodes.gone_since(node) ||
      !lacks_details(endpoint_, cache_.freshness, cache_.tables.nodes.get(node)))
    return Stop::none;
  return runner_.run_one([&](RequestTracker& tracker) { return look_up(node, tracker); });
}

Task<Done> DetailFetcher::look_up(Node node, RequestTracker& tracker) {
  Question question;
  question.kind = profiles_.is_available() ? Question::Kind::profile : Question::Kind::lookup;
  question.node = cache_.nodes.profile(node);
  if (question.kind == Question::Kind::lookup) {
    // A name may have passed to somebody else, so the id is used where the API allows that.
    if (endpoint_.can_look_up({question.node.id})) question.node.name.clear();
    if (!endpoint_.can_look_up(question.node) || optional_.is_unsupported(question.kind))
      co_return Done{};
  }
  Task<std::vector<Reply>> request = optional_.ask_for_display(std::span(&question, 1), tracker);
  const std::vector<Reply> replies = co_await request;
  const Reply& reply = replies.front();
  if (reply.kind != Reply::Kind::transient) asked_.insert(node);
  if (!reply.subject) co_return Done{};
  Transaction transaction(cache_.tables.store.database());
  cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date);
  transaction.commit();
  co_return Done{};
}

}  // namespace wormpath
