#include "oracle/fetching/list_draft.hpp"

#include <algorithm>

#include "endpoint/batch_layout.hpp"

namespace wormpath {
namespace {

/// Returns zero for no name, and never for any other.
std::int64_t hash_of_name(const std::string& name) {
  return name.empty() ? 0 : static_cast<std::int64_t>(stable_hash(name) | 1);
}

/// A batch is always paged by cursors, however the list's own request is paged.
const PagingConfig& paging_of(const EndpointConfig& config, bool batched) {
  static const PagingConfig by_cursor{.style = PagingStyle::cursor};
  return batched ? by_cursor : config.paging;
}

bool can_resume(const EndpointConfig& config, const std::string& cursor) {
  return Pager(paging_of(config, is_batch_cursor(cursor))).can_resume(cursor);
}

}  // namespace

ListDraft::ListDraft(Query query, const Endpoint& endpoint, Cache& cache)
    : query_(query),
      endpoint_(endpoint),
      config_(endpoint.config()),
      cache_(cache),
      old_(cache.tables.lists.get(query)),
      pager_(config_.paging),
      pages_(cache.tables.lists.draft(query)) {
  if (started() && !(cache.freshness.is_fresh(pages_.front().date) &&
                     can_resume(config_, pages_.back().cursor))) {
    cache.tables.lists.drop_draft(query_);
    pages_.clear();
  }
  saved_pages_ = pages_.size();
  if (old_) old_tags_ = read_page_tags(*old_);
  if (!started() && old_ && old_->state == StoredState::capped &&
      cache.freshness.is_fresh(old_->date))
    resume_capped_list();
  pager_ =
      Pager(paging_of(config_, std::ranges::any_of(pages_, is_batch_cursor, &DraftPage::cursor)));
  for (const DraftPage& page : pages_) {
    pager_.replay(page.pages, page.items, page.cursor);
    seen_.insert(page.entries.begin(), page.entries.end());
    restarted_ = page.restarted;
  }
  if (started()) update_end();
}

// Pages that are addressed by position may have shifted since the list was stored. Unless there is
// a total that would show that, the list starts over.
void ListDraft::resume_capped_list() {
  restarted_ = old_->cursor.empty();
  Pager position(paging_of(config_, is_batch_cursor(old_->cursor)));
  position.replay(0, 0, old_->cursor);
  if (restarted_ || !position.can_resume(old_->cursor) ||
      (position.goes_by_position() && !old_->total))
    return;
  std::span<const Node> rest = old_->entries;
  for (const auto& [entries, date] : old_->page_dates) {
    pages_.push_back({.date = date,
                      .pages = 0,
                      .items = entries,
                      .entries = {rest.begin(), rest.begin() + entries},
                      .total = old_->total});
    rest = rest.subspan(entries);
  }
  pages_.back().pages = old_->pages;
  pages_.back().cursor = old_->cursor;
}

std::vector<Node> ListDraft::record_items(const Reply& reply, std::uint64_t& withheld) {
  const auto sighting = query_.direction == Direction::in ? NodeCache::Sighting::in_in_list
                                                          : NodeCache::Sighting::in_out_list;
  std::vector<Node> nodes;
  for (const Profile& item : reply.page.items) {
    const auto node = cache_.nodes.record(item, sighting, reply.date);
    node ? nodes.push_back(*node) : void(++withheld);
  }
  return nodes;
}

void ListDraft::add(const Reply& reply, const Arrival& arrival) {
  if (!started()) pager_ = Pager(paging_of(config_, reply.page.batched));
  DraftPage page{
      .date = reply.date, .restarted = restarted_, .asked_as = hash_of_name(arrival.asked_as)};
  Pager::Step step;
  std::vector<Node> nodes;
  if (reply.kind == Reply::Kind::not_modified) {
    const PageTag& tag = *old_page();
    page.etag = tag.etag;
    nodes.assign(tag.entries.begin(), tag.entries.end());
    step = {.items = nodes.size(), .next = tag.next, .more = !tag.next.empty()};
  } else {
    const Page& sent = reply.page;
    nodes = record_items(reply, page.withheld);
    page.flawed = sent.unreadable > 0;
    page.etag = sent.etag;
    page.total = sent.total;
    step = {sent.items.size() + sent.unreadable, page.withheld + sent.unreadable, sent.next,
            sent.total, sent.more};
  }
  for (const Node node : nodes) {
    if (seen_.insert(node).second) page.entries.push_back(node);
  }
  // Over a long time a list can gain one entry and lose another, which its total does not show.

  const bool totals_would_show_a_shift = started() && page.total && pages_.back().total &&
                                         page.date.unix_ms - latest_page_date().unix_ms < hour_ms;
  page.after_gap = started() && pager_.goes_by_position() &&
                   (pager_.config().recheck || (arrival.after_gap && !totals_would_show_a_shift));
  step.new_items += page.entries.size();
  step.counts = !reply.page.is_page_fragment;
  page.pages = step.counts ? 1 : 0;
  const Pager::State state = pager_.advance(step);
  page.items = step.items;
  page.flawed = page.flawed || state == Pager::State::stuck || !reply.page.paging_error.empty();
  if (state == Pager::State::more) page.cursor = pager_.cursor();
  pages_.push_back(std::move(page));
  update_end();
  if (!end_) save();
}

void ListDraft::update_end() {
  const bool more = !pages_.back().cursor.empty();
  if (more && pager_.pages() < config_.max_pages) return;
  end_ = std::ranges::any_of(pages_, &DraftPage::flawed) ? StoredState::partial
         : more                                          ? StoredState::capped
                                                         : StoredState::complete;
}

void ListDraft::save() {
  for (; saved_pages_ < pages_.size(); ++saved_pages_) save(saved_pages_);
}

void ListDraft::save(std::size_t page) {
  cache_.tables.lists.add_draft_page(query_, page, pages_[page]);
}

void ListDraft::store_as_incomplete() {
  StoredList list = to_list(StoredState::capped);
  list.cursor = list.etags = "";
  const bool improves_on_old =
      !old_ || (old_->state == StoredState::capped && old_->entries.size() <= list.entries.size());
  if (improves_on_old && !has_unconfirmed_owner()) {
    list.pages = std::min(list.pages, config_.max_pages - 1);
    cache_.tables.lists.put(list);
  } else {
    cache_.tables.lists.drop_draft(query_);
  }
}

void ListDraft::restart() {
  store_as_incomplete();
  pager_ = Pager(config_.paging);
  pages_.clear();
  seen_.clear();
  saved_pages_ = 0;
  end_.reset();
  restarted_ = true;
}

void ListDraft::give_up() {
  pages_.back().flawed = true;
  pages_.back().cursor.clear();
  saved_pages_ = std::min(saved_pages_, pages_.size() - 1);
  update_end();
}

const PageTag* ListDraft::old_page() const {
  const std::size_t index = pager_.pages();
  return index < old_tags_.size() && old_tags_[index].asked_with == pager_.cursor()
             ? &old_tags_[index]
             : nullptr;
}

void ListDraft::aim_at_next_page(Question& question) const {
  question.cursor = pager_.cursor();
  question.etag = old_page() != nullptr ? old_page()->etag : "";
}

std::size_t ListDraft::page_after_gap() const {
  return static_cast<std::size_t>(std::ranges::find_if(pages_, &DraftPage::after_gap) -
                                  pages_.begin());
}

bool ListDraft::needs_recheck() const {
  return end_ == StoredState::complete && page_after_gap() < pages_.size();
}

void ListDraft::aim_at_page_to_recheck(Question& question) const {
  const std::size_t after = page_after_gap();
  question.cursor = after >= 2 ? pages_[after - 2].cursor : "";
  question.etag = pages_[after - 1].etag;
}

// If an entry was skipped, it has moved onto the page before the gap, and shows there now.
ListDraft::PageCheck ListDraft::recheck(const Reply& reply) {
  const std::size_t after = page_after_gap();
  if (reply.kind == Reply::Kind::good) {
    std::uint64_t withheld = 0;
    if (reply.page.items.size() != pages_[after - 1].items ||
        !std::ranges::all_of(record_items(reply, withheld),
                             [&](Node node) { return seen_.contains(node); }))
      return PageCheck::changed;
  }
  pages_[after].after_gap = false;
  save(after);
  return PageCheck::unchanged;
}

bool ListDraft::has_shifted() const {
  const auto differ = [](const DraftPage& a, const DraftPage& b) {
    return a.total && b.total && a.total != b.total;
  };
  return pager_.goes_by_position() && std::ranges::adjacent_find(pages_, differ) != pages_.end();
}

bool ListDraft::has_unconfirmed_owner() const {
  return endpoint_.lists_go_by_name() &&
         std::ranges::any_of(pages_, [](const DraftPage& page) { return page.asked_as != 0; });
}

ListDraft::NameCheck ListDraft::confirm_owner(const std::string& name) {
  for (std::size_t i = 0; i < pages_.size(); ++i) {
    if (pages_[i].asked_as == 0) continue;
    if (pages_[i].asked_as.value_or(hash_of_name(name)) != hash_of_name(name))
      return NameCheck::asked_by_other_name;
    pages_[i].asked_as = 0;
    if (i < saved_pages_) save(i);
  }
  return NameCheck::confirmed;
}

EndedList ListDraft::as_ended() const {
  EndedList list{query_.direction};
  for (const DraftPage& page : pages_) {
    list.entries += page.entries.size() + page.withheld;
    // The lowest total is used, since a total that rises counts entries added after paging began.
    if (page.total) list.total = std::min(*page.total, list.total.value_or(*page.total));
  }
  list.may_have_shifted =
      pages_.size() > 1 && pager_.goes_by_position() && !list.total && !pager_.config().recheck;
  return list;
}

StoredList ListDraft::to_list(StoredState state) const {
  StoredList list{query_, state};
  for (const DraftPage& page : pages_) list.add(page);
  if (state == StoredState::capped) {
    list.cursor = pager_.cursor();
    if (!has_shifted()) list.total = pages_.back().total;
  }
  if (state == StoredState::complete || state == StoredState::capped)
    list.etags = write_page_tags(pages_, config_.paging.size);
  return list;
}

}  // namespace wormpath
