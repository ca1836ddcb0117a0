#include "oracle/cache/node_cache.hpp"

#include <utility>

#include "oracle/cache/old_conclusions.hpp"
#include "store/forget.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

std::uint32_t flags_of(const Profile& profile) {
  std::uint32_t flags = profile.is_redirect == false ? NodeRecord::is_no_redirect : 0U;
  if (profile.hides_lists)
    flags |= *profile.hides_lists ? NodeRecord::hides_lists : NodeRecord::shows_lists;
  if (profile.discreet)
    flags |= *profile.discreet ? NodeRecord::is_discreet : NodeRecord::is_not_discreet;
  return flags;
}

}  // namespace

NodeCache::NodeCache(Tables& tables, const EndpointConfig& config, const Freshness& freshness,
                     Mode mode)
    : tables_(tables), config_(config), freshness_(freshness), mode_(mode) {
  if (mode == Mode::online) review_old_conclusions(tables, freshness.last_ticket());
  loaded_at_ = tables.store.database().invalidation_count();
  load_states(first_reviewed_order(tables.store));
  load_gone();
}

void NodeCache::catch_up() {
  const std::uint64_t now = tables_.store.database().invalidation_count();
  if (std::exchange(loaded_at_, now) == now) return;
  load_states(first_reviewed_order(tables_.store));
  load_gone();
}

void NodeCache::load_gone() {
  std::unordered_map<Node, Date> earlier = std::exchange(gone_, {});
  // A node that this run has erased has no stored list.
  for (const Node node : erased_) gone_.insert(earlier.extract(node));
  tables_.lists.for_each_gone([&](const StoredList& list) {
    if (!freshness_.is_fresh(list.date)) return void(stale_gone_.insert(list.query.node));
    const bool is_new = gone_.insert_or_assign(list.query.node, list.date).second;
    if (is_new && earlier.erase(list.query.node) == 0) note_change(list.query.node);
  });
  for (const auto& [revived, date] : earlier) note_change(revived);
}

// The state `person` is trusted only if its date has an order of at least `checked_since`.
void NodeCache::load_states(std::int64_t checked_since) {
  for (StoredNodeState state : tables_.states.all()) {
    const StoredNodeState* known = this->state(state.node);
    if (known != nullptr && (known->date.order >= state.date.order || known->kind == Kind::merged))
      continue;
    if (!freshness_.is_fresh(state.date) && state.kind != Kind::merged) {
      stale_kinds_[state.node] = state.kind;
      continue;
    }
    if (state.kind == Kind::moved && state.target) successors_.insert(*state.target);
    if (state.kind == Kind::person && state.date.order < checked_since) {
      if (config_.node.bystander_url.empty() || tables_.nodes.get(state.node).counts[0] != 0U)
        continue;
      state.kind = Kind::unvetted;
    }
    states_[state.node] = state;
    note_change(state.node);
  }
}

std::optional<Node> NodeCache::record(const Profile& profile, Sighting sighting, Date date) {
  const std::string name_key =
      config_.names.ignore_case ? ascii_lowercase(profile.name) : profile.name;
  const auto absence = sighting == Sighting::as_subject ? std::nullopt : current_absence(name_key);
  const auto node = tables_.nodes.put({profile.id, profile.name, profile.counts, date.unix_ms,
                                       date.unix_ms, flags_of(profile), profile.display_name},
                                      freshness_.current_since());
  if (!node) {
    erase_if_stored(profile, date);
    return node;
  }
  // Some APIs list private accounts whose names they report as unknown. Storing the name has
  // dropped that report, so it is put back, or the next run would ask about the account again.
  if (absence) tables_.nodes.put_lookup(name_key, *absence);
  revive_if_seen(*node, sighting);
  update_state(*node, profile, sighting, date);
  return node;
}

void NodeCache::mark_name_unknown(const std::string& name, Timestamp reported_at) {
  tables_.nodes.put_lookup(name, {std::nullopt, reported_at});
  if (config_.node.names_are_typed()) unknown_names_.insert(name);
}

std::optional<NodeTable::PastLookup> NodeCache::current_absence(const std::string& name) {
  if (!unknown_names_.contains(name)) return std::nullopt;
  const auto lookup = tables_.nodes.find_lookup(name);
  const bool is_current_absence = lookup && !lookup->node && !lookup->obstacle &&
                                  lookup->fetched_at >= freshness_.current_since();
  return is_current_absence ? lookup : std::nullopt;
}

// A node that was gone may be back, but an entry in a list is weak evidence of that. A wiki's
// out-lists name pages that do not exist, so they revive no node. Other APIs list private accounts
// that they report as gone, so an entry counts only once that report is no longer current.
void NodeCache::revive_if_seen(Node node, Sighting sighting) {
  const auto since = gone_since(node);
  if (!since && !stale_gone_.contains(node)) return;
  const bool shows_it_exists = sighting == Sighting::in_in_list || !config_.node.gone_are_listed;
  if (sighting != Sighting::as_subject &&
      (!shows_it_exists || (since && freshness_.is_current(*since))))
    return;
  tables_.lists.drop_gone(node);
  gone_.erase(node);
  stale_gone_.erase(node);
  if (since) note_change(node);
}

// The person may be in the store under an older name than the one that `forget` was given.
void NodeCache::erase_if_stored(const Profile& profile, Date date) {
  if (tables_.nodes.is_forgotten({profile.id})) return;
  if (const auto node = tables_.nodes.find_id(profile.id)) {
    erase_node(tables_, *node);
    erased_.push_back(*node);
    mark_gone(*node, date);
  }
  tables_.nodes.add_tombstones({profile.id});
}

void NodeCache::update_state(Node node, const Profile& profile, Sighting sighting, Date date) {
  if (profile.bystander) return set_state(node, Kind::bystander, date);
  for (const Profile& successor : profile.successor) {
    const auto target = record(successor, Sighting::as_successor, date);
    if (!target || *target == node) continue;
    successors_.insert(*target);
    return set_state(node, Kind::moved, date, target);
  }
  if (profile.is_redirect == true) {
    if (!is(node, Kind::redirect)) set_state(node, Kind::redirect, date);
    return;
  }
  // A missing mark shows something only in a full description, as an entry with counts is.
  const bool is_full =
      sighting == Sighting::as_subject ||
      (sighting != Sighting::as_successor && (profile.counts[0] || profile.counts[1]));
  const bool has_bystander_url = !config_.node.bystander_url.empty();
  bool overruled = false;
  switch (stored_kind(node).value_or(Kind::person)) {
    case Kind::redirect: overruled = profile.is_redirect == false; break;
    case Kind::moved: overruled = is_full; break;
    case Kind::bystander: overruled = !config_.node.bystanders.empty() && is_full; break;
    case Kind::unvetted:
      overruled = has_bystander_url ? profile.counts[0] > 0U : !profile.name.empty();
      break;
    case Kind::person: overruled = is_full && is_unchecked_successor(node); break;
    case Kind::merged: break;
  }
  if (overruled) return set_state(node, Kind::person, date);
  if (state(node) == nullptr && has_bystander_url && profile.counts[0] == 0U)
    set_state(node, Kind::unvetted, date);
}

std::optional<NodeCache::Kind> NodeCache::stored_kind(Node node) const {
  if (const StoredNodeState* fresh = state(node)) return fresh->kind;
  const auto stale = stale_kinds_.find(node);
  return stale == stale_kinds_.end() ? std::nullopt : std::optional(stale->second);
}

void NodeCache::mark_no_redirect(Node node, Date date) {
  if (stored_kind(node) == Kind::redirect) set_state(node, Kind::person, date);
}

void NodeCache::give_up_vetting(Node node) {
  unvettable_.insert(node);
  if (state(node) != nullptr) return;
  states_[node] = {node, Kind::unvetted};
  note_change(node);
}

void NodeCache::set_state(Node node, Kind kind, Date date, std::optional<Node> target) {
  const StoredNodeState* old = state(node);
  const bool same = old != nullptr && old->kind == kind && old->target == target;
  if ((same && freshness_.is_current(old->date)) || is(node, Kind::merged)) return;
  tables_.states.put(states_[node] = {node, kind, target, date});
  if (!same) note_change(node);
}

void NodeCache::mark_gone(Node node, Date date) {
  gone_[node] = date;
  note_change(node);
}

void NodeCache::note_change(Node node) {
  if (changed_) changed_->push_back(node);
}

Profile NodeCache::profile(Node node) {
  NodeRecord record = tables_.nodes.get(node);
  Profile profile{std::move(record.id), std::move(record.name), record.counts};
  if ((record.flags & (NodeRecord::hides_lists | NodeRecord::shows_lists)) != 0)
    profile.hides_lists = (record.flags & NodeRecord::hides_lists) != 0;
  if ((record.flags & (NodeRecord::is_discreet | NodeRecord::is_not_discreet)) != 0)
    profile.discreet = (record.flags & NodeRecord::is_discreet) != 0;
  // A suspended account's lists are sent empty, whatever they hold. An organization, which is
  // recognized through `bystander_url`, has real lists and so is not flagged here.
  profile.bystander = is(node, Kind::bystander) && config_.node.bystander_url.empty();
  return profile;
}

const StoredNodeState* NodeCache::state(Node node) const {
  const auto found = states_.find(node);
  return found == states_.end() ? nullptr : &found->second;
}

Node NodeCache::canonical(Node node) const {
  // The hops are bounded because two processes may each have merged one node into the other.
  for (std::size_t hops = 0; hops < states_.size() && is(node, Kind::merged); ++hops)
    node = state(node)->target.value_or(node);
  return node;
}

std::optional<Date> NodeCache::gone_since(Node node) const {
  const auto found = gone_.find(node);
  return found == gone_.end() ? std::nullopt : std::optional(found->second);
}

NodeFact NodeCache::fact_about(Node node) const {
  if (const auto since = gone_since(node)) return {node, NodeState::gone, *since};
  const StoredNodeState* stored = state(node);
  if (stored == nullptr) return {node};
  NodeFact fact{node, NodeState::present, stored->date, stored->target.value_or(0)};
  switch (stored->kind) {
    case Kind::merged: fact.state = NodeState::merged; break;
    case Kind::redirect: fact.state = NodeState::redirect; break;
    case Kind::bystander: fact.state = NodeState::bystander; break;
    case Kind::unvetted: fact.state = NodeState::unvetted; break;
    case Kind::person:
    case Kind::moved: break;
  }
  return fact;
}

void NodeCache::report_states(const FactSink& sink) {
  if (!changed_) changed_.emplace();
  for (const auto& [node, state] : states_) sink(fact_about(node));
  for (const auto& [node, date] : gone_) sink(fact_about(node));
}

void NodeCache::report_changes(const FactSink& sink) {
  if (!changed_) return;
  for (const Node node : std::exchange(*changed_, {})) sink(fact_about(node));
}

std::vector<Node> NodeCache::gone() const {
  std::vector<Node> nodes;
  nodes.reserve(gone_.size());
  for (const auto& [node, date] : gone_) nodes.push_back(node);
  return nodes;
}

}  // namespace wormpath
