#include "oracle/fetching/identity_checker.hpp"

namespace wormpath {

bool IdentityChecker::can_look_up(Node node) {
  const Profile profile = cache_.nodes.profile(node);
  return endpoint_.can_look_up({profile.id}) || endpoint_.can_look_up(profile);
}

Task<Reply::Kind> IdentityChecker::look_up(Node node, RequestTracker& tracker) {
  Profile asked = cache_.nodes.profile(node);
  if (!endpoint_.config().names.lookup_by_id_url.empty()) asked.name.clear();
  if (!endpoint_.can_look_up(asked)) co_return Reply::Kind::rejected;
  co_return co_await ask_for(node, asked, tracker);
}

Task<Reply::Kind> IdentityChecker::check_name(Node node, const std::string& name,
                                              RequestTracker& tracker) {
  Profile asked = cache_.nodes.profile(node);
  asked.name = name;
  co_return co_await ask_for(node, asked, tracker);
}

Task<Reply::Kind> IdentityChecker::ask_for(Node node, const Profile& asked,
                                           RequestTracker& tracker) {
  Question question;
  question.kind = Question::Kind::lookup;
  question.node = asked;
  const Reply reply = co_await requests_.checked.ask(question, tracker);
  if (reply.kind != Reply::Kind::good) co_return reply.kind;
  const auto found =
      cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date);
  // Recording erases the node if the reply shows it under a name that the user has asked to forget.
  if (cache_.nodes.gone_since(node) && !found) co_return Reply::Kind::gone;
  co_return found == node ? Reply::Kind::good : Reply::Kind::rejected;
}

Task<Done> IdentityChecker::check_if_person(Node node, RequestTracker& tracker) {
  Question question;
  question.kind = Question::Kind::bystander;
  question.node = cache_.nodes.profile(node);
  const std::span questions(&question, 1);
  const std::vector<Reply> replies = co_await requests_.optional.ask(questions, tracker);
  const Reply& reply = replies.front();
  if (reply.kind == Reply::Kind::transient) co_return Done{};
  // A token may lack the scope for this request. The node then counts as a person, which is how
  // the rest of the API shows it.
  cache_.nodes.set_state(
      node, reply.kind == Reply::Kind::good ? NodeCache::Kind::bystander : NodeCache::Kind::person,
      reply.date);
  co_return Done{};
}

}  // namespace wormpath
