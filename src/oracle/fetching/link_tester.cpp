#include "oracle/fetching/link_tester.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "endpoint/completeness.hpp"
#include "oracle/edges/step_capabilities.hpp"
#include "text/hash.hpp"

namespace wormpath {
namespace {

constexpr const char* link_test_works_key = "link_test_works";

// A test whose "no" proves nothing has its time stored under this key, so that it is not repeated.
std::string unsure_test_key(Node from, Node to) {
  return "unsure_link_test " + std::to_string(from) + " " + std::to_string(to);
}

// A test under a name that its node has given up has its time stored under this key, so that it is
// not repeated until the node has another name. The names are hashed, since `forget` must leave no
// copy of one.
std::string misnamed_test_key(Node from, Node to, const Question& test) {
  return unsure_test_key(from, to) + " " +
         std::to_string(mix(stable_hash(test.node.name)) ^ stable_hash(test.other.name));
}

}  // namespace

Task<Done> LinkTester::test(const Step& step, RequestTracker& tracker,
                            std::vector<LinkFact>& learned) {
  const Node node = step.query.node;
  if (step_capabilities_of(config_).tests_both_ways)
    return test_both_ways(node, step.others, tracker, learned);
  return step.query.direction == Direction::out
             ? test_one(node, step.others.front(), tracker, learned)
             : test_one(step.others.front(), node, tracker, learned);
}

bool LinkTester::is_futile(const Step& step) {
  if (step_capabilities_of(config_).tests_both_ways) return false;
  return step.query.direction == Direction::out ? is_futile(step.query.node, step.others.front())
                                                : is_futile(step.others.front(), step.query.node);
}

bool LinkTester::is_futile(Node from, Node to) {
  const Question question = link_question(from, to);
  if (goes_by_name(config_.link_test) &&
      (question.node.name.empty() || question.other.name.empty()))
    return true;
  const auto was_noted = [this](const std::string& key) {
    const auto noted_at = cache_.tables.store.meta_number(key);
    return noted_at && cache_.freshness.is_fresh(*noted_at);
  };
  return (was_noted(unsure_test_key(from, to)) && either_may_hide(from, to)) ||
         was_noted(misnamed_test_key(from, to, question));
}

bool LinkTester::either_may_hide(Node a, Node b) {
  return may_hide_lists(config_.node, cache_.nodes.profile(a)) ||
         may_hide_lists(config_.node, cache_.nodes.profile(b));
}

Task<Done> LinkTester::test_both_ways(Node node, std::span<const Node> others,
                                      RequestTracker& tracker, std::vector<LinkFact>& learned) {
  std::vector<Question> questions;
  for (const Node other : others) questions.push_back(link_question(node, other));
  const std::vector<Reply> replies = co_await optional_.ask(questions, tracker);
  Transaction transaction(cache_.tables.store.database());
  for (std::size_t i = 0; i < others.size(); ++i) {
    const auto [follows, followed] = replies[i].links;
    if (follows) learned.push_back({node, others[i], *follows, replies[i].date});
    if (follows && followed) cache_.tables.links.put_both_ways(learned.back(), *followed);
    if (followed) learned.push_back({others[i], node, *followed, replies[i].date});
    if (follows.has_value() != followed.has_value()) cache_.tables.links.put(learned.back());
  }
  transaction.commit();
  co_return Done{};
}

// The answer "no" is a 404. But a 404 also comes from a server that lacks the test, for a name that
// has been given up, and for a private account, so each of those has to be ruled out.
Task<Done> LinkTester::test_one(Node from, Node to, RequestTracker& tracker,
                                std::vector<LinkFact>& learned) {
  const Question question = link_question(from, to);
  const bool by_name = goes_by_name(config_.link_test);
  if (is_futile(from, to)) co_return Done{};
  Store& store = cache_.tables.store;
  const std::span questions(&question, 1);
  const std::vector<Reply> replies = co_await optional_.ask(questions, tracker);
  const std::optional<bool> present = replies.front().links[0];
  if (!present) co_return Done{};
  if (*present) cache_.tables.store.set_meta(link_test_works_key, 1);
  const Support support = co_await confirm_support(tracker);
  if (support == Support::unconfirmed) co_return Done{};
  if (by_name) {
    Reply::Kind names = co_await identity_.check_name(from, question.node.name, tracker);
    if (names == Reply::Kind::good)
      names = co_await identity_.check_name(to, question.other.name, tracker);
    if (names == Reply::Kind::gone || names == Reply::Kind::rejected)
      store.set_meta(misnamed_test_key(from, to, question), replies.front().date.unix_ms);
    if (names != Reply::Kind::good) co_return Done{};
  }
  if (!*present && either_may_hide(from, to)) {
    store.set_meta(unsure_test_key(from, to), replies.front().date.unix_ms);
    co_return Done{};
  }
  learned.push_back({from, to, *present, replies.front().date});
  cache_.tables.links.put(learned.back());
  co_return Done{};
}

Task<LinkTester::Support> LinkTester::confirm_support(RequestTracker& tracker) {
  if (cache_.tables.store.meta_number(link_test_works_key)) co_return Support::confirmed;
  for (const Query query : cache_.tables.lists.recently_served()) {
    const CachedList list = cache_.lists.find(query, DraftUse::include);
    // A server that supports tests still denies the links of a private account.
    const auto entry = std::ranges::find_if_not(
        list.entries, [&](Node other) { return either_may_hide(query.node, other); });
    if (entry == list.entries.end()) continue;
    const bool out = query.direction == Direction::out;
    const Question question = link_question(out ? query.node : *entry, out ? *entry : query.node);
    const std::span questions(&question, 1);
    const std::vector<Reply> replies = co_await optional_.ask(questions, tracker);
    if (replies.front().links[0] == true) {
      cache_.tables.store.set_meta(link_test_works_key, 1);
      co_return Support::confirmed;
    }
    optional_.mark_unsupported(Question::Kind::link, "a test denied a link that a list shows");
    break;
  }
  co_return Support::unconfirmed;
}

Question LinkTester::link_question(Node node, Node other) {
  return {.kind = Question::Kind::link,
          .node = cache_.nodes.profile(node),
          .other = cache_.nodes.profile(other)};
}

}  // namespace wormpath
