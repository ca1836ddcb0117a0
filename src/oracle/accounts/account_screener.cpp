#include "oracle/accounts/account_screener.hpp"

#include <algorithm>
#include <list>
#include <numeric>

namespace wormpath {

// Each round serves the first account that lacks a verdict, and later ones that need the same kind
// of request. The rounds end with a pass over the cache alone, also after a stop.
Screenings AccountScreener::screen(std::span<const Node> nodes, MinimumCounts minimums) {
  tried_.clear();
  without_profile_.clear();
  const bool may_store = cache_.nodes.mode() == NodeCache::Mode::online;
  Screenings result{std::vector<Screening>(nodes.size())};
  std::list<std::size_t> undecided(nodes.size());
  std::iota(undecided.begin(), undecided.end(), 0);
  for (Stop stop = Stop::none;;) {
    std::optional<Need> first_need;
    std::vector<Node> round;
    std::optional<Transaction> transaction;
    if (may_store) transaction.emplace(cache_.tables.store.database());
    for (auto next = undecided.begin(); next != undecided.end();) {
      const auto index = next++;
      const Node node = cache_.nodes.canonical(nodes[*index]);
      const std::variant<Judgment, Need> assessment = assess(node, minimums);
      if (const Judgment* judgment = std::get_if<Judgment>(&assessment)) {
        if (may_store && judgment->second)
          table_.put(node, minimums, {judgment->first, *judgment->second});
        result.verdicts[*index] = judgment->first;
        undecided.erase(index);
        continue;
      }
      if (!first_need) first_need = std::get<Need>(assessment);
      if (first_need == std::get<Need>(assessment) && std::ranges::count(round, node) == 0)
        round.push_back(node);
      if (round.size() == round_size(*first_need)) break;
    }
    if (transaction) transaction->commit();
    transaction.reset();
    if (!first_need) return result;
    if (stop != Stop::none) {
      result.verdicts.resize(undecided.front());
      result.stop = stop;
      return result;
    }
    stop = fetch(*first_need, round);
  }
}

std::variant<AccountScreener::Judgment, AccountScreener::Need> AccountScreener::assess(
    Node node, MinimumCounts minimums) {
  if (const auto stored = table_.find(node, minimums);
      stored && cache_.freshness.is_fresh(stored->fetched_at))
    return Judgment{stored->screening, std::nullopt};
  if (const std::optional<Judgment> absence = judge_absence(node)) return *absence;

  Counts counts = fetchers_.steps.counts(node);
  if (config_.undirected) counts[1] = counts[0];
  const Timestamp date =
      counts[0] || counts[1] ? cache_.tables.nodes.get(node).counted_at : cache_.freshness.now();
  bool lacks_count = false;
  for (std::size_t i = 0; i < 2; ++i) {
    if (counts[i] && *counts[i] < minimums[i])
      return Judgment{{Screening::Verdict::too_small, counts}, date};
    lacks_count = lacks_count || (minimums[i] > 0 && !counts[i]);
  }
  const bool exists = is_known_to_exist(node, counts);
  if (const auto need = lacks_count || !exists ? shortcut_for(node) : std::nullopt) return *need;
  const Judgment eligible{{Screening::Verdict::eligible, counts}, date};
  std::variant<Judgment, Need> assessment = assess_lists(node, minimums, eligible);
  Judgment* judgment = std::get_if<Judgment>(&assessment);
  if (judgment == nullptr || judgment->first.verdict != Screening::Verdict::eligible)
    return assessment;
  if (!exists && !lacks_count) {
    if (!cache_.lists.find({node}).ended()) return Need::out_page;
    judgment->second.reset();
  }
  if (cache_.nodes.awaits_vetting(node) && !tried_.contains({node, Need::vetting}))
    return Need::vetting;
  if (cache_.nodes.is(node, NodeCache::Kind::bystander))
    judgment->first.verdict = Screening::Verdict::not_a_person;
  return assessment;
}

std::optional<AccountScreener::Judgment> AccountScreener::judge_absence(Node node) {
  const Screening gone{Screening::Verdict::gone};
  if (cache_.nodes.profile(node).id.empty()) return Judgment{gone, std::nullopt};
  if (without_profile_.contains(node)) return Judgment{gone, cache_.freshness.now()};
  if (const auto since = cache_.nodes.gone_since(node)) return Judgment{gone, since->unix_ms};
  if (const auto date = table_.found_gone_at(node); date && cache_.freshness.is_fresh(*date))
    return Judgment{gone, date};
  for (const Direction direction : {Direction::out, Direction::in}) {
    if (cache_.recent_failures.of(lock_key(Query{node, direction})).outcome == ListState::gone)
      return Judgment{gone, std::nullopt};
  }
  return std::nullopt;
}

// A name shows that the API has described the account, unless lists name deleted accounts too.
// Where names are only labels, an account without a profile is given its id as its name.
bool AccountScreener::is_known_to_exist(Node node, const Counts& counts) {
  if (counts[0] || counts[1]) return true;
  const NodeRecord record = cache_.tables.nodes.get(node);
  if (!record.name.empty() && !config_.node.gone_are_listed &&
      !(config_.node.names_are_labels && record.name == record.id) &&
      cache_.freshness.is_fresh(record.named_at))
    return true;
  return std::ranges::any_of(std::array{Direction::out, Direction::in}, [&](Direction direction) {
    const CachedList list = cache_.lists.find({node, direction}, DraftUse::include);
    return list.goes_beyond(0) && list.state != ListState::failed;
  });
}

std::optional<AccountScreener::Need> AccountScreener::shortcut_for(Node node) {
  if (cache_.nodes.mode() == NodeCache::Mode::offline) return std::nullopt;
  const bool states_counts = !config_.lists[0].count.empty();
  if (fetchers_.profiles.is_available() && (states_counts || !is_known_to_exist(node, {})) &&
      !tried_.contains({node, Need::profile}))
    return Need::profile;
  const Profile profile = cache_.nodes.profile(node);
  const bool batch_states_counts = !config_.batch.lists[0].count.empty() &&
                                   requests_.batches.size_with(profile) > 0 &&
                                   !(config_.batch.goes_by_name() && profile.name.empty()) &&
                                   !(config_.batch.omits_bystanders && profile.bystander);
  if (batch_states_counts && !cache_.lists.find({node}, DraftUse::include).goes_beyond(0))
    return Need::out_page;
  if (states_counts && fetchers_.identity.can_look_up(node) &&
      !tried_.contains({node, Need::lookup}))
    return Need::lookup;
  return std::nullopt;
}

// Only a complete list shows that an account is too small, so a hidden or capped one leaves it in.
std::variant<AccountScreener::Judgment, AccountScreener::Need> AccountScreener::assess_lists(
    Node node, MinimumCounts minimums, Judgment judgment) {
  std::optional<Need> need;
  for (const Direction direction : {Direction::out, Direction::in}) {
    const auto side = static_cast<std::size_t>(direction);
    if (minimums[side] == 0 || judgment.first.counts[side] || config_.list(direction).url.empty())
      continue;
    const CachedList list = cache_.lists.find({node, direction}, DraftUse::include);
    if (judgment.second && !list.dates.empty())
      judgment.second = std::min(*judgment.second, list.dates.front().date.unix_ms);
    if (list.entries.size() >= minimums[side]) continue;
    if (list.state == ListState::complete) {
      judgment.first.verdict = Screening::Verdict::too_small;
      return judgment;
    }
    if (list.state == ListState::failed) judgment.second.reset();
    if (!list.ended() && !need) need = direction == Direction::out ? Need::out_page : Need::in_page;
  }
  if (need) return *need;
  return judgment;
}

std::size_t AccountScreener::round_size(Need need) const {
  switch (need) {
    case Need::profile: return std::size_t{config_.profiles.most} * config_.limits.concurrency;
    case Need::out_page:
    case Need::in_page:
      return std::max<std::size_t>(scheduler_.lists_at_once(), config_.limits.concurrency);
    case Need::lookup:
    case Need::vetting: break;
  }
  return 1;
}

Stop AccountScreener::fetch(Need need, std::span<const Node> nodes) {
  if (need == Need::out_page || need == Need::in_page)
    return read_next_pages(nodes, need == Need::out_page ? Direction::out : Direction::in);
  if (need == Need::profile) {
    const std::size_t most = config_.profiles.most;
    const std::size_t requests = (nodes.size() + most - 1) / most;
    return runner_.run_all(requests, requests, unlimited, [&](std::size_t i) {
      const auto group = nodes.subspan(i * most, std::min(most, nodes.size() - i * most));
      runner_.jobs().start(JobPool::no_key,
                           [&](RequestTracker& tracker) { return fetch_profiles(group, tracker); });
    });
  }
  const Node node = nodes.front();
  const Stop stop = need == Need::lookup
                        ? vetter_.look_up(node, CallAllowance(counter_, unlimited))
                        : runner_.run_one([&](RequestTracker& tracker) {
                            return fetchers_.identity.check_if_person(node, tracker);
                          });
  if (stop == Stop::none) tried_.emplace(node, need);
  return stop;
}

// Where one request brings a page of both lists, the search is spared a request for the other.
Stop AccountScreener::read_next_pages(std::span<const Node> nodes, Direction direction) {
  const bool both_lists = scheduler_.lists_at_once() > 1 && config_.batch.has_both_lists();
  std::vector<Step> steps;
  for (const Node node : nodes) {
    for (const Direction side : {Direction::out, Direction::in}) {
      if (side != direction && !both_lists) continue;
      const CachedList list = cache_.lists.find({node, side}, DraftUse::include);
      if (side != direction && list.goes_beyond(0)) continue;
      steps.push_back(
          {.query = {node, side}, .pages_known = static_cast<std::uint32_t>(list.dates.size())});
    }
  }
  std::vector<LinkFact> no_links;
  return scheduler_.take_steps(steps, unlimited, no_links);
}

// ProfileFetcher is not used, because it does not tell a missing profile from a failed request.
Task<Done> AccountScreener::fetch_profiles(std::span<const Node> nodes, RequestTracker& tracker) {
  std::vector<Question> questions;
  for (const Node node : nodes)
    questions.push_back({.kind = Question::Kind::profile, .node = cache_.nodes.profile(node)});
  const std::vector<Reply> replies = co_await requests_.optional.ask(questions, tracker);
  if (requests_.health.has_stopped() && replies.front().kind == Reply::Kind::transient)
    co_return Done{};
  Transaction transaction(cache_.tables.store.database());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Reply& reply = replies[i];
    tried_.emplace(nodes[i], Need::profile);
    if (reply.subject)
      cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date);
    if (reply.kind == Reply::Kind::gone && reply.status == 200) without_profile_.insert(nodes[i]);
  }
  transaction.commit();
  co_return Done{};
}

}  // namespace wormpath
