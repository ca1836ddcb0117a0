// Neighbor lists, and the pages of unfinished ones, in the form that ListTable stores and returns.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "wormpath/facts.hpp"

namespace wormpath {

/// The numbers are stored, so they never change.
enum class StoredState { complete = 0, partial = 1, capped = 2, hidden = 3, gone = 4 };

/// A page of a list that is not whole yet.
struct DraftPage {
  Date date;
  std::uint32_t pages = 1;  ///< Otherwise for a scrap of a shared page, or part of a capped list.
  std::uint64_t items = 0;  ///< As sent, with repeats and the forgotten.
  bool flawed = false;      ///< Some item could not be read.
  bool restarted = false;   ///< The list was begun again, and will not be a second time.
  std::string cursor;       ///< Leads to the next page.
  std::string etag;
  std::vector<Node> entries;  ///< Those that no earlier page had.
  std::optional<std::uint64_t> total;
  std::uint64_t withheld = 0;  ///< Items that name forgotten nodes.
  /// A hash of the name that it was asked for by, until that is known to have been the owner's;
  /// then zero. Empty for a page of format 1.
  std::optional<std::int64_t> asked_as = 0;
  bool after_gap = false;  ///< The page before it is to be read again, in case the list has slid.
};

/// A list whose fetching has come to an end, as the API sent it.
struct StoredList {
  Query query;
  StoredState state = StoredState::complete;
  Date date;  ///< Of its first page.
  std::uint32_t pages = 0;
  std::vector<Node> entries;
  std::string cursor;  ///< Of a capped list: where a higher cap goes on. Empty: it starts over.
  std::string etags;   ///< See oracle/page_tags.hpp.
  std::vector<PageDate> page_dates;    ///< They cover the entries. If empty, `date` does.
  std::optional<std::uint64_t> total;  ///< As its pages gave it.

  void add(const DraftPage& page) {
    if (page_dates.empty()) date = page.date;
    pages += page.pages;
    entries.insert(entries.end(), page.entries.begin(), page.entries.end());
    page_dates.push_back({static_cast<std::uint32_t>(page.entries.size()), page.date});
  }
  /// Whether format 1 stored it, under laxer rules for calling a list complete.
  bool is_of_format_1() const { return date.order < 0; }
};

}  // namespace wormpath
