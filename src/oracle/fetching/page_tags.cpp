#include "oracle/fetching/page_tags.hpp"

#include <algorithm>

#include "endpoint/json.hpp"
#include "text/strings.hpp"

namespace wormpath {

std::string write_page_tags(std::span<const DraftPage> pages, std::uint32_t page_size) {
  const auto is_plain = [](const DraftPage& page) {
    return page.pages == 1 && page.items == page.entries.size() && !page.flawed;
  };
  if (std::ranges::all_of(pages, &std::string::empty, &DraftPage::etag) ||
      !std::ranges::all_of(pages, is_plain))
    return {};
  Json tags = Json::array();
  for (const DraftPage& page : pages) {
    // A full last page can gain a successor while its body, and so its tag, stays the same.
    const bool may_grow_unseen =
        page.cursor.empty() && page.items >= (pages.size() > 1 ? pages.front().items : page_size);
    tags.push_back(
        Json::array({may_grow_unseen ? "" : page.etag, page.entries.size(), page.cursor}));
  }
  return tags.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::vector<PageTag> read_page_tags(const StoredList& list) {
  std::vector<PageTag> tags;
  std::span<const Node> rest = list.entries;
  for (const Json& tag : parse_json(list.etags).value.value_or(Json::array())) {
    const auto field = [&](const char* pointer) {
      return scalar_text(json_at(tag, pointer)).value_or("");
    };
    const auto size = parse_number<std::size_t>(field("/1"));
    if (!size || *size > rest.size()) return {};
    tags.push_back(
        {tags.empty() ? "" : tags.back().next, field("/0"), rest.first(*size), field("/2")});
    rest = rest.subspan(*size);
  }
  return tags;
}

}  // namespace wormpath
