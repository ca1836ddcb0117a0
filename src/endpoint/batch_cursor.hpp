// The cursors that continue a list which was started by a batch, which is one request for several
// nodes' lists. They are stored with the list like any other cursor, but carry a prefix, since a
// request for one list cannot use them.
#pragma once

#include <string>
#include <vector>

namespace wormpath {

/// Whether only a batch request can continue from this cursor.
bool is_batch_cursor(const std::string& cursor);
/// Adds the prefix of a batch cursor to a cursor that the server sent.
std::string as_batch_cursor(const std::string& server_cursor);
/// Removes the prefix of a batch cursor.
std::string server_cursor_in(const std::string& batch_cursor);

/// A batch cursor for APIs with shared paging, where all lists of a request share one page and one
/// continuation token. The token is valid only for the same set of nodes, so they are kept with it.
struct SharedCursor {
  std::string token;
  std::vector<std::string> nodes;  ///< The ids or names that the request asked about.
  /// The nodes in whose list the page may have ended, so that the token may continue that list.
  std::vector<std::string> in_progress;
  bool typed = false;  ///< Whether `nodes` are names that a user typed.

  /// Encodes it as a batch cursor.
  std::string text() const;
  /// Decodes the result of `text`. Any other cursor gives an empty SharedCursor.
  static SharedCursor read(const std::string& cursor);
};

}  // namespace wormpath
