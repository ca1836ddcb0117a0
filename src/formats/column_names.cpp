#include "formats/column_names.hpp"

#include <algorithm>
#include <vector>

#include "text/characters.hpp"

namespace wormpath {
namespace {

// In these word lists, each word has a space on both sides so that `is_listed` can match it whole.
constexpr std::string_view node_words =
    " id node nodeid vertex user userid username name login handle account actor person page title "
    "article url profile author character key label col column numericid screenname ";
constexpr std::string_view role_words =
    " source src from origin start follower sender target dst dest destination to end goal sink "
    "followee followed following follows receiver recipient friend friendid neighbor neighbour "
    "head tail parent child ego alter left right first second followedby subject object mentioned "
    "caller callee citing cited employee manager replyto ";
constexpr std::string_view measure_words =
    " weight value count score rating sign time timestamp date year type distance length cost "
    "wave ";
constexpr std::string_view context_words =
    " round period week month day relation relationship predicate interaction kind category "
    "note notes comment comments description text reason status group team class cohort role dept "
    "department email phone gender sex age city country location language affiliation color "
    "company organization organisation employer school university job bio joined party homepage "
    "website ";
constexpr std::string_view index_words =
    " unnamed0 index idx row rowid no nr edge edgeid pair pairid ";
constexpr std::string_view relation_words =
    " friend friends enemy colleague coworker family knows follows follow likes mention reply "
    "retweet quote spouse sibling parent child mutual positive negative directed undirected ";
constexpr std::string_view letter_pairs = " st uv ij xy ";

constexpr std::string_view account_words = " did steamid accountaddress acct handle login ";
constexpr std::string_view any_account_words =
    " username screenname account user profileurl profile ";
constexpr std::string_view identifier_words = " title article page url node userid accountid id ";
constexpr std::string_view services =
    " github gh gitlab gitea codeberg bluesky bsky mastodon fediverse steam twitter wikipedia ";

struct Roles {
  std::string_view sources;
  std::string_view targets;
};

/// The least ambiguous words come first. "from" and "to" can also be the headings of a date range.
constexpr Roles roles_by_certainty[] = {
    {" source src vertex1 ", " target tgt trg dst dest destination sink vertex2 "},
    {" source src from origin follower sender ",
     " target to dst dest destination followee followed following receiver recipient "},
    {" ego ", " alter "}};

bool is_listed(std::string_view words, std::string_view word) {
  return !word.empty() && words.find(" " + std::string(word) + " ") != std::string_view::npos;
}

/// If `word` is a word of `list` with something before or after it, this returns that rest, which
/// `fits` must accept. The rest is empty if `word` itself is in the list.
template <class Test>
std::optional<std::string> rest_beside(std::string_view word, std::string_view list, Test fits) {
  constexpr std::size_t longest_heading = 32;
  if (word.size() > longest_heading) return std::nullopt;
  if (is_listed(list, word)) return "";
  for (std::size_t cut = 1; cut < word.size(); ++cut) {
    const std::string_view front = word.substr(0, cut);
    const std::string_view back = word.substr(cut);
    if (is_listed(list, front) && fits(back)) return std::string(back);
    if (is_listed(list, back) && fits(front)) return std::string(front);
  }
  return std::nullopt;
}

bool is_node_word(std::string_view word) {
  return is_listed(node_words, word);
}

/// Finds a source and a target. It prefers whole words, and then headings that differ only in their
/// role, so that "source_name" is not matched with "target_id" if there is a "target_name".
std::optional<IdColumns> find_roles(std::span<const std::string> headings, const Roles& roles) {
  constexpr std::size_t most_matches = 16;
  std::vector<std::pair<std::size_t, std::string>> sources;
  std::vector<std::pair<std::size_t, std::string>> targets;
  for (std::size_t column = 0; column < headings.size(); ++column) {
    // A cell such as "_source" or ".to" is a handle or a file name, not a heading.
    if (headings[column].starts_with('_') || headings[column].starts_with('.')) continue;
    const std::string word = folded_heading(headings[column]);
    if (const auto rest = rest_beside(word, roles.sources, is_node_word)) {
      if (sources.size() < most_matches) sources.emplace_back(column, *rest);
    } else if (const auto other = rest_beside(word, roles.targets, is_node_word)) {
      targets.emplace_back(column, *other);
    }
  }
  std::optional<IdColumns> best;
  int best_fit = -1;
  for (const auto& [source, source_rest] : sources) {
    for (const auto& [target, target_rest] : targets) {
      const int fit = (source_rest == target_rest ? 2 : 0) +
                      (source_rest.empty() || target_rest.empty() ? 1 : 0);
      if (fit <= best_fit) continue;
      best_fit = fit;
      best = {source, target};
    }
  }
  return best;
}

}  // namespace

std::string folded_heading(std::string_view heading) {
  std::string word = ascii_lowercase(trim_blanks(heading));
  std::erase_if(word, [](char byte) {
    return std::string_view(" _-.:#*'").find(byte) != std::string_view::npos;
  });
  return word;
}

HeadingKind kind_of_heading(std::string_view heading) {
  const std::string word = folded_heading(heading);
  if (word.empty() || is_listed(index_words, word)) return HeadingKind::index;
  if (is_listed(measure_words, word)) return HeadingKind::measure;
  // R, Excel and databases number the columns that have no heading, whatever those hold.
  const std::string_view stem = std::string_view(word).substr(0, word.size() - 1);
  if (is_listed(" v col column ", stem) && word.back() >= '3' && word.back() <= '9')
    return HeadingKind::unknown;
  const bool is_numbered_node = word.find_last_of("0123456789ab") == word.size() - 1 &&
                                (is_node_word(stem) || is_listed(" v friend alter ", stem));
  if (is_numbered_node || is_node_word(word) || rest_beside(word, role_words, is_node_word))
    return HeadingKind::node;
  const std::string last_word = folded_heading(heading.substr(heading.find_last_of(" _.-") + 1));
  return is_listed(context_words, last_word) || is_listed(measure_words, last_word)
             ? HeadingKind::context
             : HeadingKind::unknown;
}

bool is_relation_word(std::string_view cell) {
  return is_listed(relation_words, ascii_lowercase(cell));
}

std::optional<IdColumns> named_id_columns(std::span<const std::string> headings) {
  for (const Roles& roles : roles_by_certainty) {
    if (const std::optional<IdColumns> columns = find_roles(headings, roles)) return columns;
  }
  return std::nullopt;
}

bool could_name_id_columns(std::string_view first, std::string_view second) {
  const std::string one = folded_heading(first);
  const std::string other = folded_heading(second);
  if (one.size() == 1 && other.size() == 1) return is_listed(letter_pairs, one + other);
  return kind_of_heading(first) == HeadingKind::node &&
         kind_of_heading(second) == HeadingKind::node;
}

bool are_in_reverse_order(std::string_view first, std::string_view second) {
  const auto anything = [](std::string_view) { return true; };
  const auto rest = rest_beside(folded_heading(first),
                                " 2 target to dst dest receiver recipient callee cited ", anything);
  return rest && rest == rest_beside(folded_heading(second),
                                     " 1 source from src sender caller citing ", anything);
}

std::optional<NameRank> rank_of_heading(std::string_view heading) {
  using Kind = NameRank::Kind;
  std::string word = ascii_lowercase(trim_blanks(heading));
  std::erase_if(word, [](char byte) { return byte == ' ' || byte == '_' || byte == '-'; });
  if (word.ends_with('s') && !word.ends_with("ss")) word.pop_back();
  for (const auto& [kind, words] :
       {std::pair(Kind::account, account_words), std::pair(Kind::any_account, any_account_words),
        std::pair(Kind::identifier, identifier_words),
        std::pair(Kind::personal_name,
                  std::string_view(" name person fullname firstname displayname "))}) {
    if (is_listed(words, word)) return NameRank{kind, words.find(" " + word + " ")};
  }
  const auto is_account_word = [](std::string_view rest) {
    return rest == "address" || is_node_word(rest);
  };
  if (rest_beside(word, services, is_account_word)) return NameRank{Kind::service_account};
  const auto is_word = [](std::string_view rest) { return rest.size() > 1; };
  if (rest_beside(word, " handle login username screenname account ", is_word))
    return NameRank{Kind::other_account};
  return std::nullopt;
}

}  // namespace wormpath
