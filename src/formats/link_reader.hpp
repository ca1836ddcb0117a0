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

/// One row of an edge list, with its ids as text.
struct NamedLink {
  std::string_view source;
  std::string_view target;
  bool both_ways = false;  ///< Whether the file declares the link undirected.
};

/// Reads the links of a file one at a time, for `read_graph` and `read_pairs`. Each id is non-empty
/// UTF-8 without control characters, of at most `max_id_bytes`. Throws Error at the first row that
/// is malformed or ambiguous.
class LinkReader {
 public:
  LinkReader(const std::string& path, const ReadOptions& options);

  /// Returns the next link, whose ids are valid until the next call, or nothing at the end.
  std::optional<NamedLink> next();

  const RowReader& rows() const { return rows_; }
  const Layout& layout() const { return layout_; }
  std::uint64_t link_count() const { return link_count_; }

  /// Makes the reader refuse ids such as "NA" or "7.0" among integers. In a graph, "NA" would
  /// silently become a hub. A list of pairs needs no such check, since only that pair is affected.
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
