// The groups that users paste or upload for studies. An address cannot hold a file, so the server
// keeps the names in memory, and the address holds an id that depends on them alone. Uploading the
// same file after a restart therefore makes an old address work again.
#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "web/http/json.hpp"
#include "wormpath/session.hpp"

namespace wormpath::web {

inline constexpr std::size_t max_upload_bytes = 8 << 20;
inline constexpr std::size_t max_unpacked_bytes = 32 << 20;
inline constexpr std::size_t max_uploaded_names = 200'000;

/// The groups of one file. Only a roster has several.
struct Upload {
  std::string id{};
  std::vector<StudyGroup> groups{};
  bool is_roster = false;
  std::size_t bytes = 0;  ///< About how much memory the groups take.
};

/// Keeps the most recently used uploads. It is thread-safe.
class Uploads {
 public:
  /// Reads the body of a request as a file of names, and describes it. No file on disk is opened.
  Reply add(const Request& request);
  /// Throws Refusal if the upload is not kept.
  std::shared_ptr<const Upload> at(const std::string& id);

 private:
  void keep(Upload upload);

  std::mutex reading_mutex_;  ///< Files are read one at a time, which bounds the memory for that.
  std::mutex kept_mutex_;
  std::deque<std::shared_ptr<const Upload>> kept_;  ///< The most recently used comes last.
};

}  // namespace wormpath::web
