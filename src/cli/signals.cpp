#include "cli/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <ctime>

#include "wormpath/report.hpp"

namespace wormpath::cli {
namespace {

std::atomic<bool> interrupt_flag{false};
std::atomic<bool> exit_at_once{true};
std::atomic<std::int64_t> first_signal_ms{0};

// Wrappers such as timeout(1) pass a signal on, so one Ctrl-C can arrive twice. A second signal
// therefore counts only if it comes some time after the first.
void on_interrupt(int /*signal*/) {
  constexpr std::int64_t echo_ms = 500;
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now_ms = time.tv_sec * 1000 + time.tv_nsec / 1'000'000;
  if (first_signal_ms == 0) first_signal_ms = now_ms;
  interrupt_flag = true;
  if (exit_at_once || now_ms - first_signal_ms > echo_ms)
    _exit(exit_code_for(Outcome::interrupted));
}

void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

}  // namespace

void ignore_write_signals() {
  handle(SIGPIPE, SIG_IGN);
  handle(SIGXFSZ, SIG_IGN);
}

void exit_on_interrupt() {
  handle(SIGINT, on_interrupt);
  handle(SIGTERM, on_interrupt);
}

void defer_interrupts() {
  exit_at_once = false;
}

bool interrupted() {
  return interrupt_flag;
}

void request_interrupt() {
  interrupt_flag = true;
}

}  // namespace wormpath::cli
