// Describes the requests for accounts that are not a node's neighbors: the service's directory of
// all accounts ([accounts]), and the lists of people that its users keep ([[groups]]).
#pragma once

#include <optional>
#include <string>

#include "endpoint/endpoint.hpp"

namespace wormpath {

/// One such request. A Question that points at a Listing is built and read like a page of an
/// out-list, but by the Listing's own settings.
struct Listing {
  /// The API's configuration, with the listing in the place of the out-list.
  EndpointConfig config;
  Url base;
  std::string table;  ///< The name of the table that describes it, for messages.
  /// Whether `base` is not the API's own server, which alone may be sent the token.
  bool is_on_other_host = false;
  OptionalPointer title{};  ///< Points at what becomes Reply::title.
  /// If this is set, the reply has no accounts, and this points at what becomes Reply::list.
  OptionalPointer list{};
};

/// Returns the request for a page of the directory of accounts. The Question's `node.id` fills the
/// placeholder for the position. Throws Error if the directory's base URL is unusable.
Listing directory_listing(const Endpoint& endpoint);

/// The parts of a group's address.
struct GroupAddress {
  const GroupConfig* kind = nullptr;
  std::string owner;  ///< The name or id of whoever keeps the group, as the address has it.
  std::string key;    ///< What tells the group from the owner's others. It may be empty.
};

/// Throws Error if the text is not the address of a group on this API.
GroupAddress read_group_address(const Endpoint& endpoint, const std::string& text);

/// Returns the request that finds the list of a group's members. The group's kind must have a
/// `lookup_url`. The Question's `node` is the owner.
Listing group_lookup(const Endpoint& endpoint, const GroupAddress& address);

/// Returns the request for a group's members. `list` is what its lookup gave, if it has one. The
/// Question's `node` is the owner.
Listing group_listing(const Endpoint& endpoint, const GroupAddress& address,
                      const std::string& list);

/// Builds the request for a Question that has a `listing`.
Request listing_request(const Endpoint& endpoint, const Question& question);

/// Reads the response to a Question that has a `listing`.
Reply read_listing_reply(const Endpoint& endpoint, const Question& question,
                         const Response& response, const std::string& url);

}  // namespace wormpath
