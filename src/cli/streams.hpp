// Standard output and standard error. Their reader may pause for any time, as a pager does, so a
// write never blocks unseen: text waits here, and the program waits only where it holds no lock and
// can be interrupted.
#pragma once

#include <functional>
#include <string_view>

namespace wormpath::cli {

/// Writes to standard output, and waits if the reader is far behind. A reader that has gone away
/// interrupts the run; other faults throw.
void print(std::string_view text);
/// Writes to standard error, and never waits. If the reader is very far behind, text is dropped,
/// and it is told so.
void print_error(std::string_view text);

/// Passes on what the readers will take now.
void offer_output();
/// Waits until the reader has every answer. Returns false if an interrupt ended the wait first.
bool drain_output();
/// For the end of the program: waits likewise for both readers, and ignores faults.
void drain_errors();

/// While it lives, `release` is called before any wait for the reader of standard output.
class BeforeWaiting {
 public:
  explicit BeforeWaiting(std::function<void()> release);
  ~BeforeWaiting();
  BeforeWaiting(const BeforeWaiting&) = delete;
  BeforeWaiting& operator=(const BeforeWaiting&) = delete;
};

}  // namespace wormpath::cli
