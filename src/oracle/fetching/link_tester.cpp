#include "oracle/fetching/link_tester.hpp"

#include "endpoint/wholeness.hpp"

namespace wormpath {
namespace {

constexpr const char* has_said_yes = "link_test_works";

bool goes_by_name(const LinkTestConfig& test) {
  return test.url.find("name}") != std::string::npos;
}

}  // namespace

Tariff step_capabilities_of(const EndpointConfig& config, std::size_t batch_size) {
  const LinkTestConfig& test = config.link_test;
  Tariff tariff{.max_pages = config.max_pages,
                .counts_at_once = config.profiles.url.empty() || config.lists[0].count.empty()
                                      ? 0
                                      : config.profiles.most,
                .tests_at_once = test.url.empty() ? 0 : test.most,
                .tests_both_ways = !test.url.empty() && test.followed_by,
                .requests_a_test = goes_by_name(test) ? 3U : 1U};
  if (batch_size == 0) return tariff;
  tariff.lists_at_once = batch_size;
  tariff.lists_share_a_page = config.batch.shared_paging;
  tariff.both_lists_at_once = config.batch.has_both_lists();
  if (!test.filter.empty()) tariff.tests_at_once = tariff.testers_at_once = batch_size;
  return tariff;
}

Tariff LinkTester::tariff(std::size_t batch_size) const {
  Tariff tariff = step_capabilities_of(config_, batch_size);
  if (health_.lacks(Question::Kind::profile)) tariff.counts_at_once = 0;
  if (health_.lacks(Question::Kind::link)) tariff.tests_at_once = 0;
  return tariff;
}

Task<bool> LinkTester::count(std::span<const Node> nodes, Bill& bill) {
  std::vector<Question> questions;
  for (const Node node : nodes) {
    Question question;
    question.kind = Question::Kind::profile;
    question.node = cache_.nodes.profile(node);
    if (!question.node.id.empty()) questions.push_back(std::move(question));
  }
  if (questions.empty()) co_return false;
  const std::vector<Reply> replies = co_await health_.ask_optional(questions, bill);
  Transaction transaction(cache_.tables.store.database());
  for (const Reply& reply : replies) {
    if (reply.subject)
      cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date);
  }
  // Its id stands in for the name of one who is left out, so that no later run asks again.
  for (std::size_t i = 0; config_.node.names_are_labels && i < questions.size(); ++i) {
    const std::string& id = questions[i].node.id;
    if (replies[i].status == 200 && replies[i].kind == Reply::Kind::gone)
      cache_.tables.nodes.put({id, id});
  }
  transaction.commit();
  co_return true;
}

Question LinkTester::link_question(Node node, Node other) {
  return {.kind = Question::Kind::link,
          .node = cache_.nodes.profile(node),
          .other = cache_.nodes.profile(other)};
}

Task<bool> LinkTester::test(Query list, std::span<const Node> others, Bill& bill,
                            std::vector<LinkFact>& learned) {
  if (config_.link_test.followed_by) return test_many(list.node, others, bill, learned);
  return list.direction == Direction::out ? test_one(list.node, others.front(), bill, learned)
                                          : test_one(others.front(), list.node, bill, learned);
}

Task<bool> LinkTester::test_many(Node node, std::span<const Node> others, Bill& bill,
                                 std::vector<LinkFact>& learned) {
  std::vector<Question> questions;
  for (const Node other : others) questions.push_back(link_question(node, other));
  const std::vector<Reply> replies = co_await health_.ask_optional(questions, bill);
  Transaction transaction(cache_.tables.store.database());
  for (std::size_t i = 0; i < others.size(); ++i) {
    const auto [follows, followed] = replies[i].links;
    if (!follows || !followed) continue;
    learned.push_back({node, others[i], *follows, replies[i].date});
    cache_.tables.links.put_both_ways(learned.back(), *followed);
    learned.push_back({others[i], node, *followed, replies[i].date});
  }
  transaction.commit();
  co_return true;
}

// "No" is a 404, as is the answer for a name that has been given up, for a private account, and
// from a server that has no such test. Each of those has to be ruled out.
Task<bool> LinkTester::test_one(Node from, Node to, Bill& bill, std::vector<LinkFact>& learned) {
  const Question question = link_question(from, to);
  if (goes_by_name(config_.link_test) &&
      (question.node.name.empty() || question.other.name.empty()))
    co_return false;
  const std::span questions(&question, 1);
  const std::vector<Reply> replies = co_await health_.ask_optional(questions, bill);
  const std::optional<bool> present = replies.front().links[0];
  if (!present) co_return false;
  if (*present) cache_.tables.store.set_meta(has_said_yes, 1);
  if (!co_await can_say_yes(bill)) co_return false;
  if (goes_by_name(config_.link_test)) {
    if (co_await identity_.check_name(from, question.node.name, bill) != Reply::Kind::good)
      co_return false;
    if (co_await identity_.check_name(to, question.other.name, bill) != Reply::Kind::good)
      co_return false;
  }
  for (const Node end : {from, to}) {
    if (!*present && may_hide_lists(config_.node, cache_.nodes.profile(end))) co_return false;
  }
  learned.push_back({from, to, *present, replies.front().date});
  cache_.tables.links.put(learned.back());
  co_return true;
}

Task<bool> LinkTester::can_say_yes(Bill& bill) {
  if (cache_.tables.store.meta_number(has_said_yes)) co_return true;
  for (const Query query : cache_.tables.lists.latest_served()) {
    const CachedList list = cache_.lists.find(query, true);
    if (list.entries.empty()) continue;
    const bool out = query.direction == Direction::out;
    const Question question =
        link_question(out ? query.node : list.entries[0], out ? list.entries[0] : query.node);
    const std::span questions(&question, 1);
    const std::vector<Reply> replies = co_await health_.ask_optional(questions, bill);
    if (replies.front().links[0] == true) {
      cache_.tables.store.set_meta(has_said_yes, 1);
      co_return true;
    }
    health_.go_without(Question::Kind::link, "it denies a link that a list shows");
    break;
  }
  co_return false;
}

}  // namespace wormpath
