#pragma once

#include <span>
#include <string>
#include <vector>

#include "store/list_table.hpp"

namespace wormpath {

/// An ETag vouches for one page, not for a list. So a list keeps, as JSON, each page's tag, its
/// number of entries and the cursor that followed it; a 304 then stands for that slice of the list.
struct PageTag {
  std::string asked_with;  ///< The cursor that led to the page.
  std::string etag;
  std::span<const Node> entries;
  std::string next;  ///< Empty on the last page.
};

/// Empty if no page has a tag.
std::string write_page_tags(std::span<const DraftPage> pages, std::uint32_t page_size);

/// The spans point into `list`.
std::vector<PageTag> read_page_tags(const StoredList& list);

}  // namespace wormpath
