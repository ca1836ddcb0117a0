// What a reply says, in terms that are the same for every API.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "http/clock.hpp"
#include "http/rate.hpp"
#include "wormpath/facts.hpp"

namespace wormpath {

/// A longer cursor is not followed.
inline constexpr std::size_t max_cursor_bytes = 8192;

/// A node as a reply describes it.
struct Profile {
  std::string id;
  std::string name;                                    ///< Empty if not sent.
  std::array<std::optional<std::uint64_t>, 2> counts;  ///< Of its lists, by Direction.
  std::optional<bool> hides_lists;
  bool bystander = false;
  std::optional<bool> is_redirect;
  std::optional<bool> discreet{};
  std::vector<Profile> successor;  ///< None or one: the account that it has moved to.
};

/// One thing that a request asks. A request carries one or, where the API allows, several.
struct Question {
  enum class Kind {
    page,
    batched,    ///< A page, as one of several in a request.
    filtered,   ///< The same, of an out-list that is cut down to `only`.
    lookup,     ///< The node's profile, by its name; by its id if it has none.
    profile,    ///< The same, as one of several in a request.
    bystander,  ///< Whether the node is no person.
    link,       ///< Whether the node links to `other`, and perhaps the reverse.
    key,        ///< Whether the token is good.
  };
  Kind kind = Kind::page;
  Profile node;
  // For a page:
  Direction direction = Direction::out;
  std::string cursor;  ///< A Pager's; empty for the first page.
  std::string etag;
  bool by_name = false;  ///< Even if the list could be asked for by id.
  bool typed = false;    ///< The node is a name that somebody typed.
  std::optional<std::uint32_t> page_size;
  Profile other;                    ///< For a link.
  std::vector<std::string> only{};  ///< Ids. The first question's hold for all.

  PagePosition page_position() const {
    return cursor.empty() ? PagePosition::first : PagePosition::later;
  }
  /// Whether it is sent as part of a request for several nodes' lists.
  bool is_in_list_batch() const { return kind == Kind::batched || kind == Kind::filtered; }
};

struct Page {
  std::vector<Profile> items;
  std::size_t unreadable = 0;  ///< Items without a usable id.
  /// The server's own pointer to more: a cursor, a path with query, or a continuation object.
  std::optional<std::string> next;
  std::optional<std::uint64_t> total;
  std::optional<bool> more;
  /// Set if more follows, but cannot be asked for: why.
  std::string dead_end;
  /// Set if the page seems to lead on in a way that the configuration does not follow: advice.
  std::string unfollowed;
  std::string etag;
  bool batched = false;   ///< `next` is for a request about several nodes.
  bool is_scrap = false;  ///< Other lists had filled most of it, so it does not count as a page.
};

/// The answer to one question.
struct Reply {
  enum class Kind {
    good,
    not_modified,
    gone,
    hidden,
    hidden_or_bad_key,
    no_turn,    ///< Other nodes filled the page. Its list is neither empty nor gone.
    too_heavy,  ///< It may pass with fewer nodes.
    rate_limited,
    transient,  ///< Worth retrying.
    misfit,     ///< Sound JSON that is not where the configuration says.
    rejected,   ///< Asking the same again would get the same.
    fatal,
  };
  Kind kind = Kind::good;
  std::string problem;  ///< Free of the token and of control characters.
  Duration wait{0};
  bool forbidden = false;  ///< A 403 that no rule explains. It may be about this node alone.
  bool by_body = false;  ///< A rule matched the body, so it is the API speaking and not some proxy.
  Page page;             ///< Of a list.
  std::optional<Profile> subject;  ///< The list's owner, or the node that was looked up.
  std::string redirected_to;       ///< The id that the node leads to, if it is a redirect.
  std::array<std::optional<bool>, 2> links;  ///< To the other node and from it, where told.
  bool of_request = false;                   ///< In a batch: this befell the whole request.
  std::optional<std::uint32_t> points;       ///< What the request cost, if the reply tells.
  int status = 0;
  Date date;
};

}  // namespace wormpath
