#include "formats/column_names.hpp"

#include <algorithm>
#include <string>

#include "text/characters.hpp"

namespace wormpath {
namespace {

// In these word lists, each word has a space on both sides so that `is_listed` can match it whole.
constexpr std::string_view node_words =
    " id node nodeid vertex user userid username name login handle account actor person page title "
    "article url profile author character key label col column numericid ";
constexpr std::string_view role_words =
    " source src from origin start follower sender target dst dest destination to end goal sink "
    "followee followed following follows receiver recipient friend friendid neighbor neighbour "
    "head tail parent child ego alter left right first second followedby ";
constexpr std::string_view attribute_words =
    " weight value count score rating sign time timestamp date year type distance length cost ";
constexpr std::string_view letter_pairs = " st uv ij xy ";

struct Roles {
  std::string_view sources;
  std::string_view targets;
};

/// The least ambiguous words come first. "from" and "to" can also be the headings of a date range.
constexpr Roles roles_by_certainty[] = {
    {" source src ", " target tgt trg dst dest destination sink "},
    {" source src from origin follower sender ",
     " target to dst dest destination followee followed following receiver recipient "}};

bool is_listed(std::string_view words, std::string_view word) {
  return !word.empty() && words.find(" " + std::string(word) + " ") != std::string_view::npos;
}

/// Lowercases a heading and removes its separators, so that "From_Node ID" becomes "fromnodeid".
std::string folded(std::string_view name) {
  std::string word = ascii_lowercase(name);
  std::erase_if(word, [](char byte) {
    return std::string_view(" _-.:#*'").find(byte) != std::string_view::npos;
  });
  return word;
}

/// Whether `word` is one of `roles`, alone or joined to a node word: "fromnodeid", "userfrom".
bool has_role(std::string_view word, std::string_view roles) {
  constexpr std::size_t longest_name = 24;
  if (word.size() > longest_name) return false;
  for (std::size_t cut = 1; cut < word.size(); ++cut) {
    const std::string_view front = word.substr(0, cut);
    const std::string_view back = word.substr(cut);
    if (is_listed(roles, front) && is_listed(node_words, back)) return true;
    if (is_listed(node_words, front) && is_listed(roles, back)) return true;
  }
  return is_listed(roles, word);
}

/// Finds the column whose heading has one of `roles`. An exact match such as "source" wins over a
/// compound such as "source_name", even if the compound comes first.
std::optional<std::size_t> find_role(const SampleRow& row, std::string_view roles) {
  std::optional<std::size_t> found;
  for (std::size_t column = 0; column < row.width(); ++column) {
    // A cell such as "_source" or ".to" is a handle or a file name, not a heading.
    if (row[column].starts_with('_') || row[column].starts_with('.')) continue;
    const std::string word = folded(row[column]);
    if (is_listed(roles, word)) return column;
    if (!found && has_role(word, roles)) found = column;
  }
  return found;
}

bool is_column_word(std::string_view word) {
  if (word.empty()) return false;
  if (is_listed(node_words, word) || has_role(word, role_words)) return true;
  const std::string_view stem = word.substr(0, word.size() - 1);
  return word.find_last_of("012ab") == stem.size() &&
         (is_listed(node_words, stem) || stem == "v" || stem == "friend");
}

}  // namespace

std::optional<IdColumns> named_id_columns(const SampleRow& row) {
  for (const auto& [sources, targets] : roles_by_certainty) {
    const std::optional<std::size_t> source = find_role(row, sources);
    const std::optional<std::size_t> target = find_role(row, targets);
    if (source && target) return IdColumns{*source, *target};
  }
  return std::nullopt;
}

bool could_name_id_columns(std::string_view first, std::string_view second) {
  const std::string one = folded(first);
  const std::string other = folded(second);
  if (one.size() == 1 && other.size() == 1) return is_listed(letter_pairs, one + other);
  return is_column_word(one) && is_column_word(other);
}

bool are_numbered_backwards(std::string_view first, std::string_view second) {
  return first.ends_with('2') && second.ends_with('1') &&
         first.substr(0, first.size() - 1) == second.substr(0, second.size() - 1);
}

bool names_ids_and_attributes(const SampleRow& row) {
  const auto attributes = static_cast<std::size_t>(
      std::count_if(row.cells.begin(), row.cells.end(), names_attribute_column));
  const auto ids = static_cast<std::size_t>(
      std::count_if(row.cells.begin(), row.cells.end(),
                    [](const std::string& cell) { return is_column_word(folded(cell)); }));
  return attributes > 0 && ids > 0 && attributes + ids == row.width();
}

bool names_attribute_column(std::string_view name) {
  return is_listed(attribute_words, folded(name));
}

bool names_index_column(std::string_view name) {
  const std::string word = folded(name);
  return word.empty() ||
         is_listed(" unnamed0 index idx row rowid no nr edge edgeid pair pairid ", word);
}

}  // namespace wormpath
