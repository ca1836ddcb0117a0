#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_set>

#include "endpoint/config.hpp"

namespace wormpath {

/// Follows one list from page to page, and decides when it has ended.
///
/// Only the server's word ends a list: no cursor, its flag, the total reached, or with numbered
/// pages an empty one. A short page does not, since servers clamp sizes and filter after paging.
class Pager {
 public:
  /// What the pager needs to know of a page.
  struct Step {
    std::uint64_t items = 0;
    std::uint64_t new_items = 0;  ///< Those that no earlier page had.
    std::optional<std::string> next;
    std::optional<std::uint64_t> total;
    std::optional<bool> more;  ///< Where the server says outright whether more follows.
    bool counts = true;        ///< As a page, towards the cap.
  };

  enum class State {
    more,
    ended,
    stuck,  ///< The server offers more pages, but they bring nothing or cannot be reached.
  };

  explicit Pager(const PagingConfig& config) : config_(&config) {}

  /// False for a page number that was reached at another page size, and so means other entries.
  bool can_resume(const std::string& cursor) const;
  /// Goes on from a saved position: `pages` more pages with `items` more items, ending at `cursor`.
  void replay(std::uint32_t pages, std::uint64_t items, const std::string& cursor);
  /// Whether pages are chosen by position, so that an entry is skipped if one before it goes.
  bool goes_by_position() const;
  State advance(const Step& step);

  const PagingConfig& config() const { return *config_; }
  /// Leads to the next page; empty before the first.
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
