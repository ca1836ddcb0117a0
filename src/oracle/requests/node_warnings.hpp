#pragma once

#include <string_view>

#include "endpoint/reply.hpp"
#include "oracle/requests/callback_queue.hpp"

namespace wormpath {

/// Warns the user about single nodes that could not be fetched. Only the first few warnings of a
/// run are shown.
class NodeWarnings {
 public:
  explicit NodeWarnings(CallbackQueue& callbacks) : callbacks_(callbacks) {}

  void skipped(const Profile& node, std::string_view problem) {
    warn("Going on without", node, problem);
  }
  void cut_short(const Profile& node, std::string_view problem) {
    warn("Going on with part of", node, problem);
  }
  void not_looked_up(const Profile& node, std::string_view problem) {
    warn("Cannot look up", node, problem);
  }

 private:
  void warn(std::string_view opening, const Profile& node, std::string_view problem);

  CallbackQueue& callbacks_;
  int warnings_ = 0;
};

}  // namespace wormpath
