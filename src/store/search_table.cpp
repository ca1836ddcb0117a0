#include "store/search_table.hpp"

#include <fmt/format.h>

#include "store/entry_blob.hpp"
#include "text/hash.hpp"
#include "text/pasted.hpp"

namespace wormpath {
namespace {

std::string search_key(const std::string& text) {
  return fmt::format("{:016x}", stable_hash(fold_case(text)));
}

}  // namespace

void SearchTable::put(const std::string& text, const Hits& hits) {
  database_.run("INSERT OR REPLACE INTO name_searches VALUES (?, ?, ?)", search_key(text),
                Blob{encode_entries(hits.nodes)}, hits.fetched_at);
}

std::optional<SearchTable::Hits> SearchTable::find(const std::string& text) {
  Rows row = database_.query("SELECT entries, fetched_at FROM name_searches WHERE typed = ?",
                             search_key(text));
  if (!row.next()) return std::nullopt;
  Hits hits{.fetched_at = row.integer(1)};
  decode_entries(row.bytes(0), hits.nodes);
  return hits;
}

}  // namespace wormpath
