#include "oracle/fetching/profile_fetcher.hpp"

#include <string>
#include <utility>
#include <vector>

namespace wormpath {

Task<Done> ProfileFetcher::fetch(std::span<const Node> nodes, RequestTracker& tracker) {
  std::vector<Question> questions;
  for (const Node node : nodes) {
    Question question;
    question.kind = Question::Kind::profile;
    question.node = cache_.nodes.profile(node);
    if (!question.node.id.empty()) questions.push_back(std::move(question));
  }
  if (questions.empty()) co_return Done{};
  const std::vector<Reply> replies = co_await optional_.ask(questions, tracker);
  Transaction transaction(cache_.tables.store.database());
  for (const Reply& reply : replies) {
    if (reply.subject)
      cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date);
  }
  // A node that the reply leaves out gets its id as its name, so that no later run asks again.
  for (std::size_t i = 0; config_.node.names_are_labels && i < questions.size(); ++i) {
    const std::string& id = questions[i].node.id;
    if (replies[i].status == 200 && replies[i].kind == Reply::Kind::gone)
      cache_.tables.nodes.put({id, id});
  }
  transaction.commit();
  co_return Done{};
}

}  // namespace wormpath
