#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "endpoint/config.hpp"
#include "http/url.hpp"

namespace wormpath {

/// What a user typed, normalized to the id or handle that the service uses.
struct TypedName {
  enum class Kind {
    id,
    handle,      ///< A name that must be looked up to get the id.
    impossible,  ///< No node can have this name.
    refused,     ///< It may refer to a node, but cannot be looked up. `text` says why.
  };
  Kind kind = Kind::id;
  std::string text;
  /// Pasted text can hold invisible characters, which `text` omits. This is the name with those
  /// left in, if that differs and could also be a real name; otherwise it is empty.
  std::string verbatim;
  /// What to tell the user if they typed the address of something that the node owns, such as a
  /// post.
  std::string notice{};
};

/// Applies a service's rules for names to what users type, without making a request.
class NameParser {
 public:
  /// The host of `base` replaces {host} in the configured patterns.
  NameParser(const EndpointConfig& config, const Url& base);
  ~NameParser();

  /// Accepts forms such as "@ann", "ANN", a profile's URL, or "id:42" for the id 42.
  TypedName read(std::string_view typed) const;
  /// Whether the text is a web address on a site whose accounts are not this API's.
  bool is_on_other_site(const std::string& text) const;
  /// Whether names need a request to become ids.
  bool has_handles() const { return has_handles_; }
  /// Whether names are the only ids and ignore case, so that no reply links their spellings.
  bool ids_ignore_case() const { return ignore_case_ && !has_handles_; }
  /// Returns the spelling in which an id from a reply is stored, which is the one that `read`
  /// gives.
  std::string fold_id(const std::string& id) const;
  /// Whether the server knows only part of the lists of a node with this name, as for an account on
  /// another server.
  bool is_partial(const std::string& name) const;

 private:
  struct Patterns;
  TypedName interpret(std::string text) const;
  bool is_own_site(const std::string& host) const;

  std::unique_ptr<Patterns> patterns_;
  std::string host_;
  bool names_may_hold_slashes_;  ///< True where names are page titles.
  bool has_handles_;
  bool ignore_case_;
};

/// Whether `base` is a different server from the one at `preset_base_url`. Another server that runs
/// the same software has its own users, so a preset's web addresses do not apply to it. A server on
/// loopback is taken to be a mock of the preset's own.
bool is_other_server(const Url& base, const std::string& preset_base_url);

/// Returns why the text is not a valid regular expression, or "" if it is one.
std::string pattern_problem(const std::string& pattern);

}  // namespace wormpath
