// Each line of the file is "FINGERPRINT first HOST" or "FINGERPRINT allowed HOST". Lines are only
// appended, so no lock is needed: if two processes both record a first use, the earlier line wins.
#include "oracle/api/token_hosts.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <fstream>
#include <sstream>
#include <tuple>
#include <utility>

#include "text/hash.hpp"

namespace wormpath {

// Half of the hash is enough to tell one user's tokens apart, and is far too little to recover one.
TokenHosts::TokenHosts(std::filesystem::path file, std::string_view token)
    : file_(std::move(file)), fingerprint_(fmt::format("{:08x}", stable_hash(token) >> 32)) {}

std::vector<std::string> TokenHosts::hosts_or_first_use(const std::string& host) const {
  if (std::vector<std::string> hosts = read(); !hosts.empty()) return hosts;
  append("first", host);
  return read();
}

std::vector<std::string> TokenHosts::read() const {
  std::vector<std::string> hosts;
  std::ifstream file(file_);
  for (std::string line; std::getline(file, line);) {
    std::string fingerprint;
    std::string reason;
    std::string host;
    std::istringstream words(line);
    words >> fingerprint >> reason >> host;
    if (fingerprint == fingerprint_ && !host.empty() && (reason == "allowed" || hosts.empty()))
      hosts.push_back(std::move(host));
  }
  return hosts;
}

void TokenHosts::append(std::string_view reason, const std::string& host) const {
  const std::string line = fmt::format("{} {} {}\n", fingerprint_, reason, host);
  std::error_code ignored;
  std::filesystem::create_directories(file_.parent_path(), ignored);
  const int descriptor = open(file_.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
  if (descriptor < 0) return;
  std::ignore = write(descriptor, line.data(), line.size());
  close(descriptor);
}

}  // namespace wormpath
