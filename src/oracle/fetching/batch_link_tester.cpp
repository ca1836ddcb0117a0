#include "oracle/fetching/batch_link_tester.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <utility>

namespace wormpath {

Task<Done> BatchLinkTester::test(const Step& step, RequestTracker& tracker,
                                 std::vector<LinkFact>& learned) {
  std::vector<Node> from{step.query.node};
  from.insert(from.end(), step.alongside.begin(), step.alongside.end());
  std::vector<Node> to = step.others;
  if (step.query.direction == Direction::in) from.swap(to);
  std::vector<Question> questions;
  std::vector<Node> sources;
  std::size_t most = sender_.size();
  for (const Node node : from) {
    Profile profile = cache_.nodes.profile(node);
    const std::size_t allowed = std::min(most, sender_.size_with(profile));
    if (profile.id.empty() || allowed <= questions.size()) continue;
    most = allowed;
    questions.push_back({.kind = Question::Kind::filtered, .node = std::move(profile)});
    sources.push_back(node);
  }
  if (questions.empty()) co_return Done{};
  for (const Node node : to) questions.front().only.push_back(cache_.nodes.profile(node).id);
  sender_.trim(questions);
  const std::vector<std::string>& only = questions.front().only;
  const std::vector<Reply> replies = co_await sender_.ask(questions, tracker);

  for (std::size_t i = 0; i < questions.size(); ++i) {
    const Reply& reply = replies[i];
    const bool is_redirect = !reply.redirected_to.empty();
    if (reply.affects_whole_request) break;
    if (reply.kind == Reply::Kind::gone || is_redirect) {
      // That settles the node's whole list, so it is stored. A page that came with it is a filtered
      // list of the redirect's target, and must not be kept as that target's first page.
      Reply without_page = reply;
      if (without_page.kind == Reply::Kind::good) without_page.kind = Reply::Kind::not_reached;
      if (auto list = writer_.try_lock({sources[i]}))
        co_await batches_.store_part(*list, without_page, tracker);
    } else if (reply.kind != Reply::Kind::good || reply.subject->id != questions[i].node.id) {
      continue;
    } else {
      cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date);
    }
    std::set<std::string> shown;
    for (const Profile& item : reply.page.items) shown.insert(item.id);
    if (is_redirect) shown = {reply.redirected_to};
    const bool shows_every_link = is_redirect || !reply.page.next;
    for (std::size_t j = 0; j < only.size(); ++j) {
      const bool present = shown.contains(only[j]);
      if (sources[i] == to[j] || (!present && !shows_every_link)) continue;
      learned.push_back({sources[i], to[j], present, reply.date});
      cache_.tables.links.put(learned.back());
    }
  }
  co_return Done{};
}

}  // namespace wormpath
