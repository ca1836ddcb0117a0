#include "oracle/fetching/identity_checker.hpp"

#include <span>
#include <utility>
#include <vector>

namespace wormpath {

bool IdentityChecker::can_look_up(Node node) {
  const Profile profile = cache_.nodes.profile(node);
  return endpoint_.can_look_up({profile.id}) || endpoint_.can_look_up(profile);
}

Task<Reply::Kind> IdentityChecker::look_up(Node node, RequestTracker& tracker) {
  if (searches_by_id()) co_return co_await look_up_by_search(node, tracker);
  Profile asked = cache_.nodes.profile(node);
  if (!endpoint_.config().names.lookup_by_id_url.empty()) asked.name.clear();
  if (!endpoint_.can_look_up(asked)) co_return Reply::Kind::rejected;
  const Reply reply = co_await ask_for(node, asked, tracker);
  co_return reply.kind;
}

// That a search finds nothing does not show that the node is gone if the node may be a bystander,
// or if the server may lack the search. The node's name is tried in those cases.
Task<Reply::Kind> IdentityChecker::look_up_by_search(Node node, RequestTracker& tracker) {
  using Kind = Reply::Kind;
  const Profile named = cache_.nodes.profile(node);
  const Profile by_id{named.id};
  const bool can_use_name = !named.name.empty() && endpoint_.can_look_up(named);
  const bool has_bystander_url = !endpoint_.config().node.bystander_url.empty();
  const bool may_be_left_out =
      has_bystander_url && (cache_.nodes.is(node, NodeCache::Kind::bystander) ||
                            cache_.nodes.is(node, NodeCache::Kind::unvetted));
  bool found_nobody = false;
  if (!lacks_search_ || !can_use_name) {
    const Reply reply = co_await ask_for(node, by_id, tracker);
    found_nobody = reply.kind == Kind::gone && (reply.classified_by_body || reply.status == 200);
    if (reply.kind == Kind::gone && !can_use_name && has_bystander_url) {
      requests_.warnings.not_looked_up(
          by_id, found_nobody ? "ids find only people; type an organization by its name"
                              : "the server lacks the search by id; type the name instead");
      if (!found_nobody) co_return Kind::rejected;
    }
    if (reply.kind != Kind::gone || !can_use_name || (found_nobody && !may_be_left_out))
      co_return reply.kind;
  }
  const Reply reply = co_await ask_for(node, named, tracker);
  if (reply.kind == Kind::good && !found_nobody) lacks_search_ = true;
  co_return reply.kind;
}

Task<Reply::Kind> IdentityChecker::check_name(Node node, const std::string& name,
                                              RequestTracker& tracker) {
  Profile asked = cache_.nodes.profile(node);
  asked.name = name;
  const Reply reply = co_await ask_for(node, asked, tracker);
  co_return reply.kind;
}

Task<Reply> IdentityChecker::ask_for(Node node, const Profile& asked, RequestTracker& tracker) {
  Question question;
  question.kind = Question::Kind::lookup;
  question.node = asked;
  Reply reply = co_await requests_.checked.ask(question, tracker);
  if (reply.kind != Reply::Kind::good) co_return reply;
  const auto found =
      cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date);
  // Recording erases the node if the reply shows it under a name that the user has asked to forget.
  if (found != node)
    reply.kind =
        cache_.nodes.gone_since(node) && !found ? Reply::Kind::gone : Reply::Kind::rejected;
  co_return reply;
}

Task<Done> IdentityChecker::check_if_person(Node node, RequestTracker& tracker) {
  using Kind = Reply::Kind;
  if (bystander_url_problem_.empty()) {
    Question question;
    question.kind = Question::Kind::bystander;
    question.node = cache_.nodes.profile(node);
    const std::span questions(&question, 1);
    const std::vector<Reply> replies = co_await requests_.optional.ask(questions, tracker);
    const Reply& reply = replies.front();
    if (reply.kind == Kind::good || reply.kind == Kind::gone) {
      cache_.nodes.set_state(
          node, reply.kind == Kind::good ? NodeCache::Kind::bystander : NodeCache::Kind::person,
          reply.date);
      co_return Done{};
    }
    // A token may lack the scope for this request, or the server may lack the request.
    if (reply.kind != Kind::transient && reply.kind != Kind::rate_limited)
      bystander_url_problem_ = reply.problem;
  }
  if (searches_by_id() && !lacks_search_ && !requests_.health.has_stopped())
    co_await vet_by_search(node, tracker);
  if (!cache_.nodes.is(node, NodeCache::Kind::unvetted)) co_return Done{};
  cache_.nodes.give_up_vetting(node);
  if (!bystander_url_problem_.empty() && (lacks_search_ || !searches_by_id()) &&
      !std::exchange(has_warned_, true)) {
    requests_.callbacks.notice(
        "Cannot tell organizations from people who follow nobody, so no path leads through "
        "either: " +
        bystander_url_problem_);
  }
  co_return Done{};
}

// The search covers only people, so a node that exists and that it does not find is a bystander.
Task<Done> IdentityChecker::vet_by_search(Node node, RequestTracker& tracker) {
  using Kind = Reply::Kind;
  const Profile named = cache_.nodes.profile(node);
  Question question;
  question.kind = Question::Kind::lookup;
  question.node = Profile{named.id};
  const std::span questions(&question, 1);
  const std::vector<Reply> replies = co_await requests_.optional.ask(questions, tracker);
  const Reply& reply = replies.front();
  if (reply.kind == Kind::good) {
    if (cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date) == node)
      cache_.nodes.set_state(node, NodeCache::Kind::person, reply.date);
  } else if (reply.kind == Kind::gone && reply.status == 200) {
    Kind exists = Kind::good;
    if (!cache_.nodes.has_current_counts(node))
      exists = co_await check_name(node, named.name, tracker);
    if (exists == Kind::good) cache_.nodes.set_state(node, NodeCache::Kind::bystander, reply.date);
  } else if (reply.kind != Kind::transient && reply.kind != Kind::rate_limited) {
    lacks_search_ = true;
  }
  co_return Done{};
}

}  // namespace wormpath
