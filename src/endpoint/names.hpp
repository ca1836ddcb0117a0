#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "endpoint/config.hpp"
#include "http/url.hpp"

namespace wormpath {

/// What somebody typed, reduced to what the service calls the node.
struct TypedName {
  enum class Kind {
    id,
    handle,
    impossible,  ///< No node can be called so.
    refused,     ///< It may mean a node, but cannot be looked up; `text` says why.
  };
  Kind kind = Kind::id;
  std::string text;
  /// The text as it was typed, if that differs only in what cannot be seen and could be a name too.
  std::string verbatim;
};

/// A service's rules for names.
class NameParser {
 public:
  /// The host of `base` stands for {host} in the patterns.
  NameParser(const EndpointConfig& config, const Url& base);
  ~NameParser();

  /// Takes "@ann", "ANN", a profile URL, or "id:42" for the id 42.
  TypedName read(std::string_view typed) const;
  /// Whether names need a request to become ids.
  bool has_handles() const { return has_handles_; }
  /// Whether the server knows only part of such a node's lists.
  bool is_partial(const std::string& name) const;

 private:
  struct Patterns;
  TypedName interpret(std::string text) const;
  bool is_own_site(const std::string& host) const;

  std::unique_ptr<Patterns> patterns_;
  std::string host_;
  bool names_may_hold_slashes_;  ///< They are titles.
  bool has_handles_;
  bool ignore_case_;
};

/// Whether `base` is a different server from the one at `preset_base_url`. Another server that runs
/// the same software has its own users, so a preset's web addresses do not apply to it. A server on
/// loopback is taken to be a mock of the preset's own.
bool is_other_server(const Url& base, const std::string& preset_base_url);

/// Why the text is not a regular expression, or "".
std::string pattern_problem(const std::string& pattern);

}  // namespace wormpath
