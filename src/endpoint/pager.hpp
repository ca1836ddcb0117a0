#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_set>

#include "endpoint/config.hpp"

namespace wormpath {

/// Follows one list from page to page, and decides when it has ended.
///
/// A list ends only when the server says so: it sends no cursor, clears its flag for more, has sent
/// the total that it stated, or sends an empty numbered page. By default a short page does not end
/// it, since servers limit page sizes and filter entries after paging.
class Pager {
 public:
  /// What the pager needs to know of a page.
  struct Step {
    std::uint64_t items = 0;
    std::uint64_t new_items = 0;  ///< The number of items that were on no earlier page.
    std::optional<std::string> next;
    std::optional<std::uint64_t> total;
    std::optional<bool> more;  ///< Set if the server says explicitly whether more pages follow.
    bool counts = true;        ///< Whether it counts as a page towards `max_pages`.
  };

  enum class State {
    more,
    ended,
    stuck,  ///< The server offers more pages, but they bring nothing new or cannot be requested.
  };

  explicit Pager(const PagingConfig& config) : config_(&config) {}

  /// Whether a saved cursor is still usable. A page number is not if the page size has changed,
  /// since it would select other entries.
  bool can_resume(const std::string& cursor) const;
  /// Restores saved progress: it adds `pages` and `items` to the counts, and moves to `cursor`.
  void replay(std::uint32_t pages, std::uint64_t items, const std::string& cursor);
  /// Whether pages are selected by position. If so, removing an entry between two requests shifts
  /// the others, and one of them is skipped.
  bool goes_by_position() const;
  /// Records the next page, and returns whether more follow.
  State advance(const Step& step);

  const PagingConfig& config() const { return *config_; }
  /// Returns the cursor of the next page, which is empty before the first page.
  const std::string& cursor() const { return cursor_; }
  std::uint32_t pages() const { return pages_; }

 private:
  State advance_by_number(const Step& step);
  std::string page_size_suffix() const;

  const PagingConfig* config_;
  std::string cursor_;
  std::unordered_set<std::string> used_cursors_;
  std::uint32_t pages_ = 0;
  std::uint64_t items_ = 0;
  std::uint32_t pages_without_progress_ = 0;
};

}  // namespace wormpath
