#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace wormpath {

/// Records which hosts each token may be sent to, for APIs whose tokens belong to one server.
/// `make_endpoint` uses it to keep a token from a stranger's server. All of a user's stores share
/// the one file, which holds a short hash of each token and never the token itself.
class TokenHosts {
 public:
  TokenHosts(std::filesystem::path file, std::string_view token);

  /// Returns the token's hosts, beginning with the one that it was first used with. For a new
  /// token, it records `host` as that one. Returns no hosts if that cannot be recorded.
  std::vector<std::string> hosts_or_first_use(const std::string& host) const;
  /// Adds a host at the user's request, if the file can be written.
  void allow(const std::string& host) const { append("allowed", host); }

 private:
  std::vector<std::string> read() const;
  void append(std::string_view reason, const std::string& host) const;

  std::filesystem::path file_;
  std::string fingerprint_;
};

}  // namespace wormpath
