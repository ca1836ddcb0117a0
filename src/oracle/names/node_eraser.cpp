#include "oracle/names/node_eraser.hpp"

#include <fmt/format.h>

#include "store/forget.hpp"
#include "wormpath/text.hpp"

namespace wormpath {

NodeEraser::Result NodeEraser::forget(const std::string& typed) {
  const Database& database = cache_.tables.store.database();
  if (database.path().empty() || !database.writable()) {
    throw Error(
        ErrorKind::store, "store",
        fmt::format("there is no writable store at {}; check $(api), $(base_url) and $(store)",
                    cache_.path));
  }
  TypedName name = endpoint_.names().read(typed);
  if (name.kind == TypedName::Kind::refused) throw Error(ErrorKind::usage, name.text);
  if (name.kind == TypedName::Kind::impossible) {
    throw Error(ErrorKind::usage, fmt::format("{} cannot be a name or id on {}", excerpt(typed),
                                              endpoint_.config().name));
  }
  if (!name.verbatim.empty() && names_.stored_as({name.kind, name.verbatim}))
    name.text = name.verbatim;
  const auto node = names_.stored_as(name);
  const bool is_name =
      name.kind == TypedName::Kind::handle && endpoint_.config().node.names_are_typed();
  const NodeRecord record = is_name ? NodeRecord{.name = name.text} : NodeRecord{name.text};
  return {name, node.has_value(), forget_node(cache_.tables, node, record)};
}

void NodeEraser::finish_erasures() {
  if (cache_.nodes.erased().empty()) return;
  // Lists that were being fetched when a node was erased may have named it again.
  for (const Node node : cache_.nodes.erased()) erase_node(cache_.tables, node);
  callbacks_.notice(
      try_purge_deleted_data(cache_.tables.store)
          ? "Somebody whom you had forgotten was stored under an older name, and is erased now."
          : "Somebody whom you had forgotten was stored under an older name. Run `wormpath "
            "forget` again once nothing else uses the store, to clear the last copies.");
  callbacks_.flush();
}

}  // namespace wormpath
