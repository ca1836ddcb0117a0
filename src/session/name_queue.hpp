#pragma once

#include <cstddef>
#include <unordered_set>
#include <utility>
#include <vector>

#include "base/stopwatch.hpp"
#include "session/open_source.hpp"

namespace wormpath {

/// Appends the nodes that any format of the answer shows by name. A node may be appended twice.
void append_shown_nodes(const Answer& answer, std::vector<Node>& nodes);

/// Fetches the names of the nodes in answers, on an API whose lists hold only ids. One request can
/// name many nodes, so answers are held back until they fill a request or have waited long. With
/// any other data source they pass straight through. Their order never changes.
class NameQueue {
 public:
  NameQueue(OpenSource& source, AnswerSink deliver)
      : source_(source), deliver_(std::move(deliver)) {}

  void add(std::size_t index, const Answer& answer);
  /// Fetches the missing names, and delivers every answer that is held back.
  void flush();

 private:
  OpenSource& source_;
  AnswerSink deliver_;
  std::vector<std::pair<std::size_t, Answer>> held_;
  std::unordered_set<Node> unnamed_;
  Stopwatch held_for_;
};

}  // namespace wormpath
