#pragma once

#include <string>
#include <string_view>

namespace wormpath {

/// Marks the ledger's rows with the credentials whose quota they describe, for SqlLedger and
/// PacingTable. The mark is a suffix of a bucket's name or of a key. A row without a mark was
/// written by an earlier release, and counts for all credentials.
class QuotaOwner {
 public:
  /// `label` is a Credentials::quota_label. If it is empty, every row counts and none is marked.
  explicit QuotaOwner(const std::string& label) : suffix_(label.empty() ? "" : separator + label) {}

  bool is_anybody() const { return suffix_.empty(); }
  std::string mark(std::string_view name) const { return std::string(name) + suffix_; }
  bool owns(std::string_view name) const {
    return name.ends_with(suffix_) || name.find(separator) == name.npos;
  }
  static std::string_view unmarked(std::string_view name) {
    return name.substr(0, name.rfind(separator));
  }

 private:
  static constexpr const char* separator = " @";

  std::string suffix_;
};

}  // namespace wormpath
