// How the program reacts to Ctrl-C and to failed writes.
#pragma once

namespace wormpath::cli {

/// Makes a closed pipe or a file-size limit fail the write, where it can be handled, instead of
/// killing the process.
void ignore_write_signals();

/// Makes SIGINT and SIGTERM end the process at once. This suits the time before any request, when
/// there is no reply to store and no summary to write.
void exit_on_interrupt();
/// From now on, the first SIGINT or SIGTERM only makes `interrupted` return true. A second one
/// still ends the process at once, which cannot damage the store.
void defer_interrupts();

bool interrupted();
/// Makes `interrupted` return true, as a signal would.
void request_interrupt();

}  // namespace wormpath::cli
