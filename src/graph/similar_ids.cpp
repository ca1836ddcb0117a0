#include "graph/similar_ids.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/characters.hpp"
#include "text/pasted.hpp"

namespace wormpath {
namespace {

using Ignoring = SimilarIds::Ignoring;

std::string plain_form(std::string_view id, Ignoring ignoring) {
  std::string text(trim_blanks(normalize_pasted_name(id)));
  const auto are_spaces = [](char one, char other) { return one == ' ' && other == ' '; };
  text.erase(std::unique(text.begin(), text.end(), are_spaces), text.end());
  if (ignoring == Ignoring::invisible) return text;
  return fold_case(std::string_view(text).substr(text.starts_with('@') ? 1 : 0));
}

/// Whether `plain_form` certainly leaves the id as it is. This test saves most of the work.
bool is_surely_plain(std::string_view id, Ignoring ignoring) {
  const auto is_plain_byte = [&](unsigned char byte) {
    return byte < 0x80 && (ignoring == Ignoring::invisible || byte < '@' || byte > 'Z');
  };
  return std::ranges::all_of(id, is_plain_byte) && !id.starts_with(' ') && !id.ends_with(' ') &&
         id.find("  ") == std::string_view::npos;
}

std::string describe_difference(std::string_view one, std::string_view other) {
  const bool looks_equal =
      plain_form(one, Ignoring::invisible) == plain_form(other, Ignoring::invisible);
  return fmt::format("{} and {} differ only in {}", excerpt(one), excerpt(other),
                     looks_equal ? "invisible spaces or characters"
                     : one.starts_with('@') != other.starts_with('@') ? "an @ or in case"
                                                                      : "case");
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
