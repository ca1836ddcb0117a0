#include "store/tombstones.hpp"

#include "text/characters.hpp"
#include "text/hash.hpp"

namespace wormpath {
namespace {

// The prefixes keep a name apart from another node's id that is spelled the same. The hashes are
// stored, so the prefixes must never change.
std::int64_t tombstone_hash(Tombstones::Kind kind, const std::string& text) {
  const std::string key =
      kind == Tombstones::Kind::id
          ? "id:" + text
          : (kind == Tombstones::Kind::name ? "name:" : "was:") + ascii_lowercase(text);
  return static_cast<std::int64_t>(stable_hash(key));
}

}  // namespace

Tombstones::Tombstones(Database& database) : database_(database) {
  for (Rows rows = database_.query("SELECT hash FROM forgotten"); rows.next();)
    hashes_.insert(rows.integer(0));
}

void Tombstones::add(Kind kind, const std::string& text) {
  if (text.empty()) return;
  const std::int64_t hash = tombstone_hash(kind, text);
  hashes_.insert(hash);
  database_.run("INSERT OR IGNORE INTO forgotten VALUES (?)", hash);
}

bool Tombstones::contains(Kind kind, const std::string& text) const {
  return !hashes_.empty() && hashes_.contains(tombstone_hash(kind, text));
}

}  // namespace wormpath
