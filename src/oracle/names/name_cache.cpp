#include "oracle/names/name_cache.hpp"

#include <fmt/format.h>

#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// Records how names are looked up, and returns since when they have been looked up in that way.
Timestamp note_lookup_settings(const NamesConfig& names, Cache& cache) {
  constexpr const char* settings_key = "lookup_settings";
  constexpr const char* date_key = "lookup_settings_since";
  std::string settings = names.lookup_url + " " + names.lookup_at;
  for (const auto& [name, value] : names.resolve_parameters)
    settings += fmt::format(" {}={}", name, value);
  Store& store = cache.tables.store;
  if (const std::string stored = store.meta_text(settings_key); stored != settings) {
    // A store without the record is from a release whose presets sent fewer of these parameters.
    if (!stored.empty() || (!names.resolve_parameters.empty() && store.has_content()))
      store.set_meta(date_key, cache.freshness.now());
    store.set_meta(settings_key, settings);
  }
  return store.meta_number(date_key).value_or(0);
}

}  // namespace

NameCache::NameCache(const Endpoint& endpoint, const ApiOptions& options, Cache& cache,
                     CallbackQueue& callbacks)
    : endpoint_(endpoint),
      config_(endpoint.config()),
      cache_(cache),
      table_(cache.tables.nodes),
      callbacks_(callbacks),
      offline_(options.offline) {
  if (!offline_ && endpoint.names().has_handles() && cache.tables.store.database().writable())
    lookups_changed_at_ = note_lookup_settings(config_.names, cache);
}

std::optional<Resolved> NameCache::find(const TypedName& name) {
  if (name.kind == TypedName::Kind::impossible) return Resolved{};
  if (name.kind == TypedName::Kind::refused) return Resolved{.failed = true, .refusal = name.text};
  if (!name.notice.empty() && announced_.insert(name.notice).second) callbacks_.notice(name.notice);
  const bool is_handle = name.kind == TypedName::Kind::handle;
  // Invisible characters in a name most likely came in by copying and pasting. But a node may
  // really have them in its name, so the text is first tried exactly as it was typed.
  if (!name.verbatim.empty()) {
    auto verbatim = is_handle ? find_handle(name.verbatim) : find_lookup(name.verbatim);
    if (const auto node = table_.find_id(name.verbatim); node && !is_handle) verbatim = {node};
    if (verbatim && verbatim->node) return verbatim;
    if (!verbatim && !offline_ && !stored_as(name)) return std::nullopt;
  }
  return is_handle ? find_handle(name.text) : find_id(name.text);
}

std::optional<Resolved> NameCache::find_id(const std::string& id) {
  if (const auto shown = node_shown_as(id)) return Resolved{shown};
  const auto node = offline_ ? table_.find_id(id) : table_.put({id});
  if (node) return Resolved{cache_.nodes.canonical(*node)};
  return Resolved{.stop = table_.is_forgotten({id}) ? Stop::none : Stop::offline};
}

// On an API that takes only ids but sends names, users may type the name that they were shown. The
// text is not read as a name if it is also the id of a node that a reply has described.
std::optional<Node> NameCache::node_shown_as(const std::string& text) {
  if (!config_.node.name || endpoint_.names().has_handles()) return std::nullopt;
  const auto by_id = table_.find_id(text);
  return by_id && !table_.get(*by_id).name.empty() ? std::nullopt : table_.find_name(text);
}

std::optional<Resolved> NameCache::find_handle(const std::string& handle) {
  if (table_.is_forgotten(config_.node.names_are_typed() ? NodeRecord{.name = handle}
                                                         : NodeRecord{handle}))
    return Resolved{};
  if (config_.node.names_are_labels) return find_lookup(handle);
  if (config_.node.name) {
    const auto node = table_.find_name(handle);
    const Timestamp named_at = node ? table_.get(*node).named_at : 0;
    if (!node || !cache_.freshness.is_fresh(named_at)) return find_lookup(handle);
    return follow_redirects(handle, *node, named_at != 0 ? std::optional(named_at) : std::nullopt);
  }
  auto looked_up = find_lookup(handle);
  const auto node = table_.find_id(handle);
  if (!node || (looked_up && looked_up->node)) return looked_up;
  // A title that is known only as an entry of a list may be a redirect, or a missing page.
  const StoredNodeState* state = cache_.nodes.state(*node);
  const bool described = state != nullptr && state->kind == NodeCache::Kind::redirect
                             ? state->target.has_value()
                             : (table_.get(*node).flags & NodeRecord::is_no_redirect) != 0 ||
                                   cache_.lists.find({*node}).ended();
  // Where lists name only real nodes, an id that is in the store is never looked up. So the list
  // that brought it is newer than a lookup that did not find it.
  const bool lists_show_it_exists = !config_.node.redirected_to && !config_.node.gone_are_listed;
  if (described || lists_show_it_exists ||
      (!looked_up && (offline_ || !config_.node.redirected_to)))
    return follow_redirects(handle, *node, std::nullopt);
  return looked_up;
}

std::optional<Resolved> NameCache::find_lookup(const std::string& typed) {
  const auto lookup = table_.find_lookup(typed);
  if (!lookup || !cache_.freshness.is_fresh(lookup->fetched_at) ||
      lookup->obstacle == ListState::unfinished ||
      (!lookup->node && lookup->fetched_at < lookups_changed_at_)) {
    const auto outcome = cache_.recent_failures.of(lock_key(typed)).outcome;
    if (!outcome) return std::nullopt;
    if (outcome != ListState::gone) return blocked_by(*outcome);
    return lookup && lookup->obstacle == ListState::gone ? outside_network(typed) : Resolved{};
  }
  if (lookup->obstacle == ListState::gone) return outside_network(typed);
  if (lookup->obstacle) return blocked_by(*lookup->obstacle, lookup->fetched_at);
  return lookup->node ? follow_redirects(typed, *lookup->node, lookup->fetched_at)
                      : Resolved{.as_of = lookup->fetched_at};
}

Resolved NameCache::outside_network(const std::string& typed) const {
  const std::string& advice = config_.names.outside_advice;
  return {.failed = true,
          .refusal = fmt::format("{} is not part of this network{}{}", excerpt(typed),
                                 advice.empty() ? "" : ": ", advice)};
}

bool NameCache::was_omitted(const std::string& handle) {
  const auto lookup = table_.find_lookup(handle);
  return lookup && lookup->obstacle == ListState::unfinished &&
         cache_.freshness.is_fresh(lookup->fetched_at);
}

Resolved NameCache::follow_redirects(const std::string& typed, Node node,
                                     std::optional<Timestamp> as_of) {
  const Node first = node;
  for (int hops = 0; hops < most_redirect_hops; ++hops) {
    const StoredNodeState* state = cache_.nodes.state(node);
    if (state == nullptr || !state->target) break;
    node = *state->target;
  }
  if (node != first) {
    const Profile target = cache_.nodes.profile(node);
    announce_redirect(typed, target.name.empty() ? target.id : target.name);
  }
  return {.node = node, .as_of = as_of};
}

void NameCache::announce_redirect(const std::string& typed, const std::string& target) {
  if (!announced_.insert(typed).second) return;
  callbacks_.notice(
      fmt::format("{} leads to {}, which is used instead.", excerpt(typed), excerpt(target)));
}

std::optional<Node> NameCache::stored_as(const TypedName& name) {
  const bool is_handle = name.kind == TypedName::Kind::handle;
  if (const auto shown = node_shown_as(name.text)) return shown;
  if (const auto node = is_handle && config_.node.names_are_typed() ? table_.find_name(name.text)
                                                                    : table_.find_id(name.text))
    return node;
  if (!is_handle) return std::nullopt;
  const auto lookup = table_.find_lookup(name.text);
  return lookup && lookup->node ? lookup->node : table_.find_former_name(name.text);
}

}  // namespace wormpath
