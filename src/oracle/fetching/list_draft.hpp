#pragma once

#include <optional>
#include <unordered_set>

#include "endpoint/pager.hpp"
#include "endpoint/wholeness.hpp"
#include "oracle/cache/cache.hpp"
#include "oracle/fetching/page_tags.hpp"

namespace wormpath {

/// A list being fetched. Every page is in the store before the next is asked for.
class ListDraft {
 public:
  /// How a page came.
  struct Arrival {
    std::string
        asked_as;  ///< The name, if the page could be that of another node which has it now.
    bool after_gap = false;  ///< Not right after the page before it.
  };

  /// Picks up saved pages, or the body of a list that was capped lower, if they are fresh.
  ListDraft(Query query, const Endpoint& endpoint, Cache& cache);

  /// Takes a good reply to `next_question`, or a 304.
  void add(const Reply& reply, const Arrival& arrival);
  /// Begins again at the first page. What has been read stays in use until the new pages overtake
  /// it.
  void restart();
  /// Stores the pages as a list that must start over to get further.
  void store_as_incomplete();
  /// Ends the list where it is, for good.
  void give_up();
  /// The last page is saved only by this call; as a rule it goes straight into the whole list.
  void save();

  /// Sets the cursor and the tag for the next page.
  void next_question(Question& question) const;
  /// The same for a page that must be read again before the list is whole. False if there is none.
  bool recheck_question(Question& question) const;
  /// Takes the reply to that. Returns false if the page has changed.
  bool passes_recheck(const Reply& reply);
  /// Whether its pages give different totals, so that one may have slid.
  bool has_shifted() const;

  /// Whether some page was asked for by a name that is not yet known to have been the owner's.
  bool has_unproven_owner() const;
  /// Takes word that the name is the owner's. Returns false if a page was asked for by another.
  bool prove_owner(const std::string& name);

  Query query() const { return query_; }
  bool started() const { return !pages_.empty(); }
  bool restarted() const { return restarted_; }
  std::uint32_t pages() const { return pager_.pages(); }
  /// Leads to the next page; empty before the first.
  const std::string& cursor() const { return pager_.cursor(); }
  Date latest() const { return pages_.back().date; }
  /// Set once no more pages are to be asked for.
  std::optional<StoredState> end() const { return end_; }
  /// Without what is known of the owner.
  EndedList as_ended() const;
  StoredList to_list(StoredState state) const;

 private:
  void take_over_capped_list();
  const PageTag* old_page() const;
  std::vector<Node> record_items(const Reply& reply, std::uint64_t& withheld);
  std::size_t page_after_gap() const;
  void note_end();
  void save(std::size_t page);

  Query query_;
  const Endpoint& endpoint_;
  const EndpointConfig& config_;
  Cache& cache_;
  std::optional<StoredList> old_;
  std::vector<PageTag> old_tags_;
  Pager pager_;
  std::vector<DraftPage> pages_;
  std::size_t saved_pages_ = 0;
  std::unordered_set<Node> seen_;
  std::optional<StoredState> end_;
  bool restarted_ = false;
};

}  // namespace wormpath
