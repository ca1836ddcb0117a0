// Keeps the ETags of a list's pages, so that ListDraft can refresh the list with conditional
// requests. An ETag covers one page and not the list. So the stored list holds, as JSON, each
// page's tag, its number of entries and the cursor after it, and a 304 stands for that slice of the
// list.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "store/list_table.hpp"

namespace wormpath {

/// One page of a stored list.
struct PageTag {
  std::string asked_with;  ///< The cursor that led to the page.
  std::string etag;
  std::span<const Node> entries;
  std::string next;  ///< The cursor of the next page, which is empty on the last page.
};

/// Returns the JSON to store. It is empty if no page has a tag, or if the stored entries do not
/// correspond exactly to the server's pages.
std::string write_page_tags(std::span<const DraftPage> pages, std::uint32_t page_size);

/// Returns no pages if the JSON is missing or does not fit the list. The spans point into `list`.
std::vector<PageTag> read_page_tags(const StoredList& list);

}  // namespace wormpath
