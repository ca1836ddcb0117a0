// The interface between the oracle and an Endpoint: the Questions that a request can ask, and the
// Replies to them, in terms that are the same for every API.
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

/// A node as a reply describes it. The optional members are empty if the reply does not say.
struct Profile {
  std::string id;
  std::string name;  ///< Empty if not sent.
  /// The lengths of its lists, indexed by Direction.
  std::array<std::optional<std::uint64_t>, 2> counts;
  std::optional<bool> hides_lists;  ///< Whether its lists are private.
  /// Whether it is an organization or a suspended account, so that paths must not pass through it.
  bool bystander = false;
  std::optional<bool> is_redirect;
  std::optional<bool> discreet{};  ///< Whether the user asks not to be shown in pictures.
  /// The account that it has moved to, if any. It has at most one element.
  std::vector<Profile> successor;
  std::optional<std::string> display_name{};  ///< It is "" if the person is known to have none.
};

struct Listing;

/// One thing to ask the API, such as a page of one list or a test of one link. An HTTP request
/// carries one Question or, where the API allows, several of the same kind.
struct Question {
  enum class Kind {
    page,         ///< A page of a list, in a request of its own.
    batched,      ///< A page of a list, in a request for several nodes' lists.
    filtered,     ///< A batched page of an out-list that is restricted to the nodes in `only`.
    lookup,       ///< The node's profile, by its name or, if it has none, by its id.
    profile,      ///< The node's profile, in a request for several profiles.
    bystander,    ///< Whether the node is an organization rather than a person.
    link,         ///< Whether the node links to `other`, and perhaps the reverse.
    search,       ///< The nodes that match the text in `node.name`, as the items of a page.
    token_check,  ///< Whether the API accepts the token.
  };
  Kind kind = Kind::page;
  Profile node;
  // The members from `direction` to `page_size` apply to pages of lists.
  Direction direction = Direction::out;
  std::string cursor;    ///< The cursor from a Pager; empty for the first page.
  std::string etag;      ///< The ETag of the stored copy of the page, if any.
  bool by_name = false;  ///< Whether to request the list by name even if it has a URL by id.
  bool typed = false;    ///< Whether `node` is a name that a user typed, and is not resolved yet.
  std::optional<std::uint32_t> page_size;
  Profile other;  ///< The other end of the link to test.
  /// For `filtered`, the ids to look for. The first question's ids apply to the whole request.
  std::vector<std::string> only{};
  /// If this is set, the question is for a page of this listing, and not of one of the node's
  /// lists.
  const Listing* listing = nullptr;

  PagePosition page_position() const {
    return cursor.empty() ? PagePosition::first : PagePosition::later;
  }
  /// Whether it is sent as part of a request for several nodes' lists.
  bool is_in_list_batch() const { return kind == Kind::batched || kind == Kind::filtered; }
};

/// One page of a list.
struct Page {
  std::vector<Profile> items;
  std::size_t unreadable = 0;  ///< The number of items that had no usable id.
  /// The server's cursor for the next page: a token, a path with a query, or a continuation object
  /// as JSON.
  std::optional<std::string> next;
  std::optional<std::uint64_t> total;  ///< The length of the whole list, if the server gives it.
  std::optional<bool> more;  ///< Whether more pages follow, if the server says so explicitly.
  std::string paging_error;  ///< If more pages follow but cannot be requested, this says why.
  /// If the reply seems to point to a next page in a way that the configuration does not describe,
  /// this says which setting to change.
  std::string paging_advice;
  std::string etag;
  bool batched = false;  ///< Whether the page came from a batch, and `next` is for another batch.
  /// Whether the list's first entries came at the end of a page that it shared with other lists.
  /// Such a fragment does not count towards `max_pages`.
  bool is_page_fragment = false;
};

/// The answer to one Question.
struct Reply {
  enum class Kind {
    good,
    not_modified,       ///< The page still matches the ETag that was sent.
    gone,               ///< The node does not exist.
    hidden,             ///< The list is private.
    hidden_or_bad_key,  ///< Either the list is private or the token is bad.
    not_reached,  ///< Other lists filled a shared page first, so nothing was learned about this
                  ///< one.
    too_heavy,    ///< The batch was too large for the server, and may work with fewer nodes.
    rate_limited,
    transient,        ///< A failure that is worth retrying.
    config_mismatch,  ///< The reply is valid JSON, but its fields are not where the configuration
                      ///< says.
    rejected,         ///< A failure that the same request would meet again.
    fatal,            ///< A failure that ends the run, such as refused credentials.
  };
  Kind kind = Kind::good;
  std::string problem;  ///< What went wrong, with the token and control characters removed.
  Duration wait{0};     ///< The least time to wait before retrying.
  /// Whether it is a 403 that no rule explains, which may concern this node alone.
  bool forbidden = false;
  /// Whether `kind` was decided from the body. If so, it comes from the API itself, whereas a bare
  /// status could come from a proxy.
  bool classified_by_body = false;
  Page page;                       ///< The page, if the question asked for one.
  std::optional<Profile> subject;  ///< The list's owner, or the node that was looked up.
  std::string redirected_to;       ///< If the node is a redirect, the id of its target.
  /// For a link test, whether the node links to `other`, and whether `other` links back. Each is
  /// empty if the reply does not say.
  std::array<std::optional<bool>, 2> links;
  /// Whether the failure is that of the whole request, and not of this node.
  bool affects_whole_request = false;
  std::optional<std::uint32_t> points;  ///< The request's cost in quota points, if the reply says.
  int status = 0;
  Date date;
  /// Whether a node that is `gone` does exist, but is of a kind that the lists do not cover.
  bool is_outside_network = false;
  std::string title{};  ///< For a question about a group, its title if the reply has one.
  std::string list{};   ///< For the lookup of a group, the id of the list of its members.
};

}  // namespace wormpath
