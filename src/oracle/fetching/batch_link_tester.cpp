#include "oracle/fetching/batch_link_tester.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <utility>

namespace wormpath {

Task<Done> BatchLinkTester::test(const Step& step, RequestTracker& tracker,
                                 std::vector<LinkFact>& learned) {
  Test test = prepare(step);
  if (test.questions.empty()) co_return Done{};
  const std::pair key(test.sources, test.targets);
  if (auto paused = paused_.extract(key); !paused.empty()) test = std::move(paused.mapped());
  for (bool has_news = false; !has_news;) {
    std::vector<LinkFact> results;
    co_await read_page(test, tracker, results);
    const bool has_ended = test.questions.front().cursor.empty();
    has_news = !has_ended &&
               std::ranges::any_of(results, [&](const LinkFact& each) { return is_new(each); });
    for (const LinkFact& result : results) {
      learned.push_back(result);
      cache_.tables.links.put(result);
    }
    if (has_ended) co_return Done{};
  }
  paused_.emplace(key, std::move(test));
  co_return Done{};
}

BatchLinkTester::Test BatchLinkTester::prepare(const Step& step) {
  std::vector<Node> from{step.query.node};
  from.insert(from.end(), step.alongside.begin(), step.alongside.end());
  Test test;
  test.targets = step.others;
  if (step.query.direction == Direction::in) from.swap(test.targets);
  std::size_t most = sender_.size();
  for (const Node node : from) {
    Profile profile = cache_.nodes.profile(node);
    const std::size_t allowed = std::min(most, sender_.size_with(profile));
    if (profile.id.empty() || allowed <= test.questions.size()) continue;
    most = allowed;
    test.questions.push_back({.kind = Question::Kind::filtered, .node = std::move(profile)});
    test.sources.push_back(node);
  }
  if (test.questions.empty()) return test;
  for (const Node node : test.targets)
    test.questions.front().only.push_back(cache_.nodes.profile(node).id);
  sender_.trim(test.questions);
  test.sources.resize(test.questions.size());
  test.targets.resize(test.questions.front().only.size());
  test.shown.assign(test.sources.size(), std::set<std::string>());
  return test;
}

Task<Done> BatchLinkTester::read_page(Test& test, RequestTracker& tracker,
                                      std::vector<LinkFact>& results) {
  using Kind = Reply::Kind;
  const std::vector<Reply> replies = co_await sender_.ask(test.questions, tracker);
  const bool is_first_page = !test.first_page;
  if (is_first_page) test.first_page = replies.front().date;
  const auto cut =
      std::ranges::find_if(replies, [](const Reply& reply) { return reply.page.next.has_value(); });
  // A cursor comes with the reply about the list in which the page ended. So a later page is known
  // to be the last only if every reply is usable.
  const bool is_last_page =
      cut == replies.end() && std::ranges::all_of(replies, [](const Reply& reply) {
        return reply.kind == Kind::good || reply.kind == Kind::gone;
      });
  const std::vector<std::string>& only = test.questions.front().only;
  for (std::size_t i = 0; i < replies.size() && !replies[i].affects_whole_request; ++i) {
    const Reply& reply = replies[i];
    const Node source = test.sources[i];
    std::optional<std::set<std::string>>& shown = test.shown[i];
    if (!shown || (reply.kind == Kind::not_reached && reply.redirected_to.empty())) continue;
    const bool is_redirect = !reply.redirected_to.empty();
    if (reply.kind == Kind::gone || is_redirect) {
      // That settles the node's whole list, so it is stored. A page that came with it is a filtered
      // list of the redirect's target, and must not be kept as that target's first page.
      Reply without_page = reply;
      if (without_page.kind == Kind::good) without_page.kind = Kind::not_reached;
      if (auto list = writer_.try_lock({source}))
        co_await batches_.store_part(*list, without_page, tracker);
    } else if (reply.kind != Kind::good || reply.subject->id != test.questions[i].node.id) {
      shown.reset();
      continue;
    } else {
      cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date);
    }
    std::set<std::string> on_page;
    for (const Profile& item : reply.page.items) on_page.insert(item.id);
    if (is_redirect) on_page = {reply.redirected_to};
    shown->insert(on_page.begin(), on_page.end());
    // On a later page, a list that has had no entries may not have been reached yet.
    const bool was_passed = is_first_page || (cut != replies.end() && !shown->empty());
    const bool has_ended = is_redirect || is_last_page || (was_passed && !reply.page.next);
    for (std::size_t j = 0; j < only.size(); ++j) {
      if (source == test.targets[j]) continue;
      if (on_page.contains(only[j])) {
        results.push_back({source, test.targets[j], true, reply.date});
      } else if (has_ended && !shown->contains(only[j])) {
        results.push_back({source, test.targets[j], false, *test.first_page});
      }
    }
    if (has_ended) shown.reset();
  }
  // There cannot be more pages than links in question, and a cursor that repeats leads nowhere.
  const bool continues = cut != replies.end() && test.cursors.insert(*cut->page.next).second &&
                         test.cursors.size() <= test.sources.size() * test.targets.size();
  for (Question& question : test.questions) question.cursor = continues ? *cut->page.next : "";
  co_return Done{};
}

bool BatchLinkTester::is_new(const LinkFact& result) {
  bool is_stored = false;
  cache_.tables.links.for_each_of(result.from, [&](const LinkFact& link) {
    is_stored = is_stored || (link.from == result.from && link.to == result.to &&
                              cache_.freshness.is_fresh(link.date));
  });
  return !is_stored;
}

}  // namespace wormpath
