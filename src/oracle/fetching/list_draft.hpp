#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "endpoint/completeness.hpp"
#include "endpoint/pager.hpp"
#include "oracle/cache/cache.hpp"
#include "oracle/fetching/page_tags.hpp"

namespace wormpath {

/// The pages of one list that is being fetched, and the position of the next page. Each page is
/// saved in the store before the next is asked for, so that a later run can resume the list. The
/// draft makes no request itself.
class ListDraft {
 public:
  /// How a page was obtained.
  struct Arrival {
    /// The name by which the page was asked for, if that name could be another node's by now.
    std::string asked_as;
    /// Whether enough time has passed since the previous page for the list to have changed.
    bool after_gap = false;
  };
  enum class PageCheck { unchanged, changed };
  enum class NameCheck { confirmed, asked_by_other_name };

  /// Resumes from the saved pages, or from a list that stopped at a lower `max_pages`, unless they
  /// are older than `max_age`.
  ListDraft(Query query, const Endpoint& endpoint, Cache& cache);

  /// Sets the question's cursor and ETag to those of the next page.
  void aim_at_next_page(Question& question) const;
  /// Adds the next page, from a reply that is `good` or `not_modified`.
  void add(const Reply& reply, const Arrival& arrival);
  /// Saves the pages that are not saved yet. `add` leaves the last page of a list unsaved, since it
  /// normally goes straight into the finished list.
  void save();
  /// Starts again at the first page. The pages read so far remain in use until the new draft has
  /// more entries.
  void restart();
  /// Replaces the saved draft with an unfinished list that has to start over to get further. The
  /// pages are dropped instead if a better list is stored, or if their owner is not confirmed.
  void store_as_incomplete();
  /// Ends the list after the current page, as a partial list.
  void give_up();

  // Where pages are addressed by position, a change to the list moves entries between pages, and
  // some may be missed. These four functions detect that.

  /// Whether the pages give different totals, which shows that the list changed between them.
  bool has_shifted() const;
  /// Whether a page must be read a second time before the list can be called complete.
  bool needs_recheck() const;
  /// Sets the question's cursor and ETag to those of the page that must be read a second time.
  void aim_at_page_to_recheck(Question& question) const;
  /// Compares the second reading of a page with the first, and records it if they agree.
  PageCheck recheck(const Reply& reply);

  /// Whether some page was asked for by a name that is not yet known to be the owner's.
  bool has_unconfirmed_owner() const;
  /// Records that the name is the owner's, for the pages that were asked for by it.
  NameCheck confirm_owner(const std::string& name);

  Query query() const { return query_; }
  bool started() const { return !pages_.empty(); }
  bool restarted() const { return restarted_; }
  std::uint32_t pages() const { return pager_.pages(); }
  /// Returns the cursor of the next page, which is empty for the first page.
  const std::string& cursor() const { return pager_.cursor(); }
  Date latest_page_date() const { return pages_.back().date; }
  /// Returns how the pages ended, or nothing while there are more to ask for.
  std::optional<StoredState> end() const { return end_; }
  /// Describes the pages for `assess_completeness`. The caller fills in what concerns the owner,
  /// which is the node whose list this is.
  EndedList as_ended() const;
  StoredList to_list(StoredState state) const;

 private:
  void resume_capped_list();
  /// Returns the stored list's version of the next page, or null if it has none.
  const PageTag* old_page() const;
  /// Stores the page's nodes. Counts those that the user has asked to forget in `withheld`.
  std::vector<Node> record_items(const Reply& reply, std::uint64_t& withheld);
  std::size_t page_after_gap() const;
  void update_end();
  void save(std::size_t page);

  Query query_;
  const Endpoint& endpoint_;
  const EndpointConfig& config_;
  Cache& cache_;
  std::optional<StoredList> old_;  ///< The stored list that this draft will replace.
  std::vector<PageTag> old_tags_;
  Pager pager_;
  std::vector<DraftPage> pages_;
  std::size_t saved_pages_ = 0;
  std::unordered_set<Node> seen_;
  std::optional<StoredState> end_;
  bool restarted_ = false;
};

}  // namespace wormpath
