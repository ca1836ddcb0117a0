// Recognizes the usual headings of columns. Finding a table's header and choosing its columns both
// rest on this vocabulary.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace wormpath {

struct IdColumns {
  std::size_t source = 0;
  std::size_t target = 1;

  bool operator==(const IdColumns&) const = default;
};

/// What a heading says about its column.
enum class HeadingKind : std::uint8_t {
  unknown,
  node,     ///< For example "user", "id2" or "friend".
  measure,  ///< For example "weight" or "date". Such a column never holds nodes.
  context,  ///< For example "round" or "team". It describes a row, unless nothing else can be
            ///< nodes.
  index,    ///< A heading that pandas, R or a spreadsheet puts above row numbers.
};

HeadingKind kind_of_heading(std::string_view heading);

/// Whether a cell is a usual word for a kind of link, such as "friend" or "knows".
bool is_relation_word(std::string_view cell);

/// Lowercases a heading and removes its separators, so that "From_Node ID" becomes "fromnodeid".
std::string folded_heading(std::string_view heading);

/// Finds the columns that are called "source" and "target", "from_id" and "to_id" or similar.
std::optional<IdColumns> named_id_columns(std::span<const std::string> headings);

/// Whether two headings such as "u" and "v", or "user1" and "friend", could both be those of nodes.
bool could_name_id_columns(std::string_view first, std::string_view second);

/// Whether the headings show that the second column is the source, as "id2" and "id1" do.
bool are_in_reverse_order(std::string_view first, std::string_view second);

/// How well a heading fits the column of a list of names. A lesser value fits better.
struct NameRank {
  enum class Kind : std::uint8_t {
    account,          ///< A word such as "login".
    service_account,  ///< A heading that names a service, such as "github_username".
    any_account,      ///< A word such as "user", which does not say on which service.
    other_account,    ///< A compound such as "manager_login", which may be somebody else's account.
    identifier,       ///< A word such as "title" or "id".
    personal_name,    ///< "name" or "person", which often stands beside an account.
  };
  Kind kind;
  std::size_t place = 0;  ///< It orders single words. A stable id comes before a handle.
};

std::optional<NameRank> rank_of_heading(std::string_view heading);

}  // namespace wormpath
