// Neighbor lists, and the pages of unfinished ones, in the form that ListTable stores and returns.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "wormpath/facts.hpp"

namespace wormpath {

/// How fetching a list ended. A `partial` list is known or suspected to lack entries, and a
/// `capped` one was stopped before its last page. The numbers are stored, so they must never
/// change.
enum class StoredState { complete = 0, partial = 1, capped = 2, hidden = 3, gone = 4 };

/// One page of a draft, which is a list that is still being fetched. The members match the columns
/// of the table `draft_pages`.
struct DraftPage {
  Date date;
  /// How many pages this counts as, towards the page cap. A fragment of a shared page counts as
  /// none. When a capped list is resumed, its last page carries the count for all of them.
  std::uint32_t pages = 1;
  std::uint64_t items = 0;  ///< The number of items sent, including repeated and forgotten nodes.
  /// Whether an item was unreadable or the next page unreachable, which makes the list partial.
  bool flawed = false;
  bool restarted = false;  ///< Whether the list has been restarted, which happens at most once.
  std::string cursor;      ///< The cursor of the next page; empty if there is none.
  std::string etag;
  std::vector<Node> entries;           ///< The nodes that were on no earlier page.
  std::optional<std::uint64_t> total;  ///< The list's length, if the page gave it.
  std::uint64_t withheld = 0;  ///< The number of items left out because their nodes are forgotten.
  /// A hash of the name by which the page was requested. It becomes zero once that name is
  /// confirmed to belong to the list's owner. It is empty for a page stored in format 1.
  std::optional<std::int64_t> asked_as = 0;
  /// Whether the previous page must be read again, because entries may have shifted between the two
  /// requests.
  bool after_gap = false;
};

/// A list that is no longer being fetched, with its entries as the API sent them.
struct StoredList {
  Query query;
  StoredState state = StoredState::complete;
  Date date;  ///< The date of the first page.
  std::uint32_t pages = 0;
  std::vector<Node> entries;
  /// For a capped list, the cursor to resume from. If it is empty, the list must be restarted.
  std::string cursor;
  std::string etags;  ///< The ETag and cursor of each page, as the oracle encodes them.
  /// The size and date of each page, in order. If it is empty, `date` applies to all entries.
  std::vector<PageDate> page_dates;
  std::optional<std::uint64_t> total;  ///< The list's length, if its pages gave it.

  void add(const DraftPage& page) {
    if (page_dates.empty()) date = page.date;
    pages += page.pages;
    entries.insert(entries.end(), page.entries.begin(), page.entries.end());
    page_dates.push_back({static_cast<std::uint32_t>(page.entries.size()), page.date});
  }
  /// Whether it was stored in format 1, which had looser rules for calling a list complete.
  bool is_of_format_1() const { return date.order < 0; }
};

}  // namespace wormpath
