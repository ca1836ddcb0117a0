#include "endpoint/pager.hpp"

#include <algorithm>

#include "http/url.hpp"

namespace wormpath {
namespace {

// Filtering can empty several pages in a row, but after this many the server is taken to be stuck.
constexpr std::uint32_t max_pages_without_progress = 50;

}  // namespace

// A cursor of the style `page` ends with the page size, so that `can_resume` can detect a change.
std::string Pager::page_size_suffix() const {
  return config_->style == PagingStyle::page ? " (" + std::to_string(config_->size) + " a page)"
                                             : "";
}

bool Pager::can_resume(const std::string& cursor) const {
  return cursor.empty() || cursor.ends_with(page_size_suffix());
}

bool Pager::goes_by_position() const {
  if (config_->is_numbered() || config_->recheck) return true;
  if (config_->style != PagingStyle::link && config_->style != PagingStyle::next_url) return false;
  return std::ranges::any_of(std::array{"page", "offset", "start", "skip"}, [&](const char* name) {
    return std::ranges::any_of(used_cursors_, [&](const std::string& link) {
      return without_parameter(link, name).size() + 1 < link.size();
    });
  });
}

void Pager::replay(std::uint32_t pages, std::uint64_t items, const std::string& cursor) {
  pages_ += pages;
  items_ += items;
  used_cursors_.insert(cursor_ = cursor);
}

Pager::State Pager::advance(const Step& step) {
  pages_ += static_cast<std::uint32_t>(step.counts);
  items_ += step.items;
  pages_without_progress_ = step.new_items == 0 ? pages_without_progress_ + 1 : 0;
  if (step.more == false) return State::ended;
  if (config_->is_numbered()) return advance_by_number(step);
  if (!step.next) return step.more ? State::stuck : State::ended;
  // Some servers keep the position themselves and repeat one cursor, so that alone is no loop.
  const bool repeated = !used_cursors_.insert(cursor_ = *step.next).second;
  return pages_without_progress_ >= (repeated ? 1 : max_pages_without_progress) ? State::stuck
                                                                                : State::more;
}

Pager::State Pager::advance_by_number(const Step& step) {
  const bool by_page = config_->style == PagingStyle::page;
  cursor_ =
      std::to_string(config_->first_number() + (by_page ? pages_ : items_)) + page_size_suffix();
  if (step.items > 0 && step.new_items == 0) return State::stuck;
  if (step.more)
    return pages_without_progress_ < max_pages_without_progress ? State::more : State::stuck;
  if (step.total && items_ >= *step.total) return State::ended;
  if (step.items == 0) {
    // With a total, a page that was emptied by filtering can be distinguished from the end of the
    // list.
    const bool gap = by_page && step.total && std::uint64_t{pages_} * config_->size < *step.total;
    return gap && pages_without_progress_ < max_pages_without_progress ? State::more : State::ended;
  }
  return config_->short_page_ends && step.items < config_->size ? State::ended : State::more;
}

}  // namespace wormpath
