#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "wormpath/results.hpp"

namespace wormpath {

/// Reads an open data source beside the calls of its session, so that an interactive front end
/// need not wait for a search. It makes no request and changes nothing. One thread at a time may
/// use it.
class SourceReader {
 public:
  /// What is known of a name without a request.
  struct Found {
    std::optional<Person> person{};
    bool is_final = false;  ///< Whether no request could add to it.
  };

  virtual ~SourceReader() = default;

  /// Whether it shares the source's own connection, and so must not be used during a call.
  virtual bool needs_turn() const { return false; }
  /// Returns the values that CallOptions::edges may have.
  virtual std::vector<Edges> edge_choices() = 0;
  /// Implements Session::complete_name.
  virtual std::vector<Person> complete(const std::string& typed, std::size_t limit) = 0;
  /// Whether the store has the reply of the service's search for this text.
  virtual bool has_search_reply(const std::string& /*text*/) { return false; }
  virtual Found find(const std::string& name) = 0;
  /// Returns the state of the rate limits. The members about the budget are left empty.
  virtual Remaining read_quota() { return {}; }
};

}  // namespace wormpath
