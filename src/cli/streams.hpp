// Standard output and standard error. Their reader may pause for any time, as a pager does, and a
// blocked write could hold up other processes that share the store. So text is buffered here, and
// the program waits for the reader only after releasing its locks, in a way that Ctrl-C can end.
#pragma once

#include <functional>
#include <string_view>

namespace wormpath::cli {

/// Writes to standard output, and waits if the reader is far behind. A reader that has gone away
/// interrupts the run; other faults throw.
void print_output(std::string_view text);
/// Writes to standard error, and never waits. If the reader is very far behind, text is dropped,
/// and a line says so.
void print_error(std::string_view text);

/// Writes as much of the buffered text as the readers will take without blocking.
void offer_output();
/// Calls `offer_output` unless that was just done. A fast batch can call this after every answer
/// and still write in large pieces, while a slow one shows each answer without delay.
void offer_output_now_and_then();
/// Waits until the reader has every answer. Returns false if an interrupt ended the wait first.
bool drain_output();
/// Waits until both readers have all of their text, or an interrupt ends the wait. It ignores write
/// errors, since it is for the end of the program.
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
