#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "formats/edge_list.hpp"
#include "formats/layout.hpp"
#include "text/field_splitter.hpp"
#include "text/row_reader.hpp"

namespace wormpath {

struct NamedLink {
  std::string_view source;
  std::string_view target;
  bool both_ways = false;  ///< The file declares the link undirected.
};

/// The links of an edge list or pair list, one at a time. Each id is non-empty UTF-8 without
/// control characters, of at most `max_id_bytes`. Throws Error at the first doubtful row.
class LinkReader {
 public:
  LinkReader(const std::string& path, const ReadOptions& options);

  /// Valid until the next call.
  std::optional<NamedLink> next();

  const RowReader& rows() const { return rows_; }
  const Layout& layout() const { return layout_; }
  std::uint64_t link_count() const { return link_count_; }

  /// For a graph, where "NA" among numbers would silently become a hub. In a pair list it costs a
  /// row.
  void refuse_damaged_numbers() { refuses_damaged_numbers_ = true; }

 private:
  NamedLink parse(const Row& row);
  void check_extra_fields(const Row& row, std::span<const Field> fields) const;
  void check_id(const Row& row, const Field& id);
  std::string_view matrix_index(const Row& row, std::string_view id) const;
  void check_whole_file() const;

  RowReader rows_;
  Layout layout_;
  FieldSplitter splitter_;
  std::uint64_t link_count_ = 0;
  std::size_t last_line_ = 1;
  bool some_id_starts_like_a_comment_ = false;
  bool refuses_damaged_numbers_ = false;
  bool some_id_is_text_ = false;
  std::size_t integer_ids_ = 0;
};

}  // namespace wormpath
