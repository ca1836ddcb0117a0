#include "graph/similar_ids.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/characters.hpp"
#include "text/pasted.hpp"

namespace wormpath {
namespace {

using Ignoring = SimilarIds::Ignoring;

/// Returns the digits of a whole number that a spreadsheet has written as "1,001" or as "7.0".
std::optional<std::string> plain_number(std::string_view text) {
  if (text.ends_with(".0")) text.remove_suffix(2);
  std::string digits;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool is_grouping =
        at > 0 && (text.size() - at) % 4 == 0 && text.find_first_of(",. '", at) == at;
    if (!is_grouping) digits += text[at];
  }
  return is_integer(digits) ? std::optional(digits) : std::nullopt;
}

std::string plain_form(std::string_view id, Ignoring ignoring) {
  std::string text(trim_blanks(normalize_pasted_name(id)));
  const auto are_spaces = [](char one, char other) { return one == ' ' && other == ' '; };
  text.erase(std::unique(text.begin(), text.end(), are_spaces), text.end());
  if (ignoring == Ignoring::invisible) return text;
  text = fold_case(std::string_view(text).substr(text.starts_with('@') ? 1 : 0));
  return plain_number(text).value_or(text);
}

/// Whether `plain_form` certainly leaves the id as it is. This test saves most of the work.
bool is_surely_plain(std::string_view id, Ignoring ignoring) {
  const auto is_plain_byte = [&](unsigned char byte) {
    return byte < 0x80 && (ignoring == Ignoring::invisible || byte < '@' || byte > 'Z');
  };
  if (is_integer(id)) return true;
  if (ignoring != Ignoring::invisible && !id.empty() && is_digit(id[0])) return false;
  return std::ranges::all_of(id, is_plain_byte) && !id.starts_with(' ') && !id.ends_with(' ') &&
         id.find("  ") == std::string_view::npos;
}

std::string describe_difference(std::string_view one, std::string_view other) {
  std::string_view difference = "case";
  if (plain_form(one, Ignoring::invisible) == plain_form(other, Ignoring::invisible)) {
    difference = "invisible spaces or characters";
  } else if (one.starts_with('@') != other.starts_with('@')) {
    difference = "an @ or in case";
  } else if (is_integer(plain_form(one, Ignoring::spelling))) {
    difference = "how the number is written";
  }
  return fmt::format("{} and {} differ only in {}", excerpt(one), excerpt(other), difference);
}

}  // namespace

SimilarIds::SimilarIds(const IdTable& ids, Ignoring ignoring) : ids_(ids), ignoring_(ignoring) {
  for (Node node = 0; node < ids.size(); ++node) {
    if (is_surely_plain(ids.text(node), ignoring)) continue;
    const std::string plain = plain_form(ids.text(node), ignoring);
    if (plain == ids.text(node)) continue;
    std::vector<Node>& group = by_plain_form_[plain];
    if (const std::optional<Node> twin = group.empty() ? ids.find(plain) : std::nullopt)
      group.push_back(*twin);
    group.push_back(node);
    if (group.size() == 2) groups_.push_back(plain);
  }
}

std::string SimilarIds::describe_first() const {
  const std::vector<Node>& group = by_plain_form_.at(groups_.front());
  return describe_difference(ids_.text(group[0]), ids_.text(group[1]));
}

std::optional<std::string> SimilarIds::describe(std::string_view typed) const {
  const std::string plain = plain_form(typed, ignoring_);
  if (const auto group = by_plain_form_.find(plain); group != by_plain_form_.end()) {
    for (const Node node : group->second) {
      if (ids_.text(node) != typed) return describe_difference(typed, ids_.text(node));
    }
  }
  if (plain != typed && ids_.find(plain)) return describe_difference(typed, plain);
  return std::nullopt;
}

}  // namespace wormpath
