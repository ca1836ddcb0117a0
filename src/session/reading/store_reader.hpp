#pragma once

#include <optional>
#include <string>
#include <vector>

#include "oracle/cache/store_access.hpp"
#include "session/reading/source_reader.hpp"
#include "store/name_completion.hpp"

namespace wormpath {

/// The SourceReader of an API or a function. It opens a connection of its own when it is first
/// used. A store in memory can have no second connection, so there it shares the source's.
class StoreReader final : public SourceReader {
 public:
  StoreReader(StoreAccess access, std::vector<Edges> edge_choices);

  bool needs_turn() const override { return path_.empty(); }
  std::vector<Edges> edge_choices() override { return edge_choices_; }
  std::vector<Person> complete(const std::string& typed, std::size_t limit) override;
  bool has_search_reply(const std::string& text) override { return search_hits(text).has_value(); }
  Found find(const std::string& name) override;
  Remaining read_quota() override;

 private:
  Store& store();
  NodeTable& nodes();
  NamePrefix prefix_of(const std::string& typed) const;
  std::optional<std::vector<Node>> search_hits(const std::string& text);
  std::optional<Node> find_node(const std::string& name);
  Person describe(Node node);

  const StoreAccess access_;
  const std::string path_;
  const std::string identity_;
  const std::vector<Edges> edge_choices_;
  std::optional<Store> own_store_;
  std::optional<NodeTable> nodes_;
};

}  // namespace wormpath
