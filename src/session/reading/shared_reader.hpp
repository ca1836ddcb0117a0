#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <utility>

#include "session/reading/source_reader.hpp"

namespace wormpath {

/// Lends the SourceReader of a session's open source to any thread, one at a time. SourceManager
/// attaches the reader when it opens the source, and detaches it before it closes the source.
class SharedReader {
 public:
  /// The abilities lack `edges`, which the reader can give.
  using Use = std::function<void(SourceReader&, const SourceAbilities&)>;

  void attach(std::unique_ptr<SourceReader> reader, SourceAbilities abilities) {
    const std::lock_guard lock(mutex_);
    reader_ = std::move(reader);
    abilities_ = std::move(abilities);
  }
  void detach() { attach(nullptr, {}); }

  /// Calls `use` and returns true, unless no reader is attached.
  bool try_use(const Use& use) {
    const std::lock_guard lock(mutex_);
    if (reader_) use(*reader_, abilities_);
    return reader_ != nullptr;
  }

 private:
  std::mutex mutex_;  ///< The session's Runner detects a fork that happens while this is held.
  std::unique_ptr<SourceReader> reader_;
  SourceAbilities abilities_;
};

}  // namespace wormpath
