#include "oracle/accounts/group_fetcher.hpp"

#include <fmt/format.h>

#include <utility>

#include "oracle/accounts/listing_requester.hpp"
#include "oracle/jobs/wait_for_lock.hpp"

namespace wormpath {

ListedGroup GroupFetcher::fetch(const std::string& text) {
  Target target = read_target(text);
  ListedGroup result;
  std::optional<StoredGroup> group = find_usable(target);
  if (!group || group->cursor) {
    result.stop = resolve_owner(target);
    if (result.stop == Stop::none)
      result.stop =
          runner_.run_one([&](RequestTracker& tracker) { return read_group(target, tracker); });
    // What has just been fetched is used however small `max_age` is.
    group = result.stop == Stop::none ? table_.find(target.key) : find_usable(target);
  }
  if (!group) return result;
  if (!group->cursor) result.stop = Stop::none;
  result.title = group->title;
  result.members = table_.members(target.key);
  result.as_of = group->fetched_at;
  return result;
}

GroupFetcher::Target GroupFetcher::read_target(const std::string& text) const {
  Target target{text, read_group_address(endpoint_, text)};
  const TypedName owner = endpoint_.names().read(target.address.owner);
  if (owner.kind != TypedName::Kind::id && owner.kind != TypedName::Kind::handle)
    fail(target, fmt::format("{} is not a name", excerpt(target.address.owner)));
  target.key = fmt::format("{} {} {}", target.address.kind->name, owner.text, target.address.key);
  target.owner = {owner.kind == TypedName::Kind::id ? owner.text : "", owner.text};
  return target;
}

Stop GroupFetcher::resolve_owner(Target& target) {
  const GroupConfig& kind = *target.address.kind;
  if (!target.owner.id.empty() || (kind.url + kind.lookup_url).find("{id}") == std::string::npos)
    return Stop::none;
  const Resolved owner = resolver_.resolve({{&target.owner.name, 1}}).front();
  if (owner.stop != Stop::none) return owner.stop;
  if (!owner.node) {
    fail(target, fmt::format("its owner {} {}", excerpt(target.owner.name),
                             owner.failed ? "could not be looked up" : "was not found"));
  }
  target.owner.id = cache_.nodes.profile(*owner.node).id;
  return Stop::none;
}

std::optional<StoredGroup> GroupFetcher::find_usable(const Target& target) {
  std::optional<StoredGroup> group = table_.find(target.key);
  const bool is_usable = group && cache_.freshness.is_fresh(group->fetched_at) &&
                         Pager(endpoint_.config().paging).can_resume(group->cursor.value_or(""));
  return is_usable ? group : std::nullopt;
}

Task<Done> GroupFetcher::read_group(const Target& target, RequestTracker& tracker) {
  const std::uint64_t key = internal_key("group " + target.key);
  const LockFile::Lock lock =
      co_await wait_for_lock(cache_.tables.store, requests_.dispatcher, key);
  std::optional<StoredGroup> group = find_usable(target);
  if (!group && !target.address.kind->lookup_url.empty()) {
    const Listing lookup = group_lookup(endpoint_, target.address);
    Question question;
    question.listing = &lookup;
    question.node = target.owner;
    const Reply reply = co_await ask_for_listing(requests_, question, tracker);
    if (reply.kind != Reply::Kind::good && requests_.health.has_stopped()) co_return Done{};
    if (reply.kind != Reply::Kind::good) fail(target, "the server answered " + reply.problem);
    group = StoredGroup{.list = reply.list, .title = reply.title, .fetched_at = reply.date.unix_ms};
    table_.clear_members(target.key);
    table_.put(target.key, *group);
  }
  if (!group) group = StoredGroup{.list = target.owner.id};
  co_return co_await read_pages(target, *group, tracker);
}

Task<Done> GroupFetcher::read_pages(const Target& target, StoredGroup group,
                                    RequestTracker& tracker) {
  const Listing listing = group_listing(endpoint_, target.address, group.list);
  Pager pager(listing.config.paging);
  if (group.pages > 0) pager.replay(group.pages, group.items, group.cursor.value_or(""));
  Question question;
  question.listing = &listing;
  question.node = target.owner;
  for (bool is_resumed = group.pages > 0; group.cursor && !requests_.health.has_stopped();
       is_resumed = false) {
    question.cursor = *group.cursor;
    const Reply reply = co_await ask_for_listing(requests_, question, tracker);
    if (reply.kind == Reply::Kind::good) {
      store_page(target, reply, pager, group);
    } else if (requests_.health.has_stopped()) {
      break;
    } else if (is_resumed) {
      // The stored cursor has expired, so the list starts over.
      group = StoredGroup{.list = group.list, .title = group.title};
      group.fetched_at = reply.date.unix_ms;
      pager = Pager(listing.config.paging);
      table_.put(target.key, group);
    } else {
      fail(target, "the server answered " + reply.problem);
    }
  }
  co_return Done{};
}

void GroupFetcher::store_page(const Target& target, const Reply& reply, Pager& pager,
                              StoredGroup& group) {
  const Page& page = reply.page;
  if (!page.paging_advice.empty())
    throw Error(ErrorKind::configuration, "api",
                endpoint_.config().name + ": " + page.paging_advice);
  if (!page.paging_error.empty()) fail(target, page.paging_error);
  Transaction transaction(cache_.tables.store.database());
  if (group.pages == 0) {
    table_.clear_members(target.key);
    group.fetched_at = reply.date.unix_ms;
  }
  Pager::Step step{page.items.size() + page.unreadable, 0, page.next, page.total, page.more};
  for (const Profile& member : page.items) {
    const auto node = cache_.nodes.record(member, NodeCache::Sighting::in_out_list, reply.date);
    if (!node || table_.try_add_member(target.key, *node)) ++step.new_items;
  }
  const Pager::State state = pager.advance(step);
  if (!reply.title.empty()) group.title = reply.title;
  group.pages = pager.pages();
  group.items += step.items;
  group.cursor = state == Pager::State::ended ? std::nullopt : std::optional(pager.cursor());
  table_.put(target.key, group);
  transaction.commit();
  if (state == Pager::State::stuck) fail(target, "the server's pages do not come to an end");
}

void GroupFetcher::fail(const Target& target, const std::string& problem) const {
  throw Error(
      ErrorKind::usage,
      fmt::format("cannot read the {} at {}: {}. Check the address, or give the names in a file",
                  target.address.kind->name, excerpt(target.text, 120), problem));
}

}  // namespace wormpath
