#include "cli/streams.hpp"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <chrono>
#include <climits>
#include <string>
#include <system_error>
#include <utility>

#include "cli/signals.hpp"
#include "wormpath/types.hpp"

namespace wormpath::cli {
namespace {

constexpr std::size_t bytes_per_write = 16 << 10;
constexpr std::size_t max_buffered_answer_bytes = 1 << 20;
constexpr std::size_t max_buffered_message_bytes = 64 << 20;

/// A buffered file descriptor that is written only when its reader is ready.
class Stream {
 public:
  explicit Stream(int descriptor) : descriptor_(descriptor), terminal_(isatty(descriptor) != 0) {
    struct stat status {};
    const bool is_file = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    piece_ = is_file ? std::string::npos : terminal_ ? _POSIX_PIPE_BUF : PIPE_BUF;
  }

  bool is_terminal() const { return terminal_; }
  std::size_t waiting() const { return text_.size() - written_; }
  void add(std::string_view text) { text_ += text; }

  /// Writes what the reader takes now. Returns zero, or the errno that made it drop the text.
  int offer() { return write_while_ready(0); }
  /// Waits for the reader. Returns zero, or the errno that made it drop the text.
  int drain() {
    constexpr int timeout_ms = 200;
    int fault = write_while_ready(timeout_ms);
    while (waiting() > 0 && !interrupted()) fault = write_while_ready(timeout_ms);
    if (waiting() > 0) fault = write_while_ready(timeout_ms);
    if (waiting() > 0) fault = EINTR;
    clear();
    return fault;
  }

 private:
  int write_while_ready(int timeout_ms) {
    pollfd reader{descriptor_, POLLOUT, 0};
    while (waiting() > 0 && poll(&reader, 1, timeout_ms) > 0) {
      // Only whole lines are written, since both streams may lead to the same place.
      std::string_view piece = std::string_view(text_).substr(written_, piece_);
      if (const auto end = piece.rfind('\n'); piece.size() < waiting() && end != std::string::npos)
        piece = piece.substr(0, end + 1);
      const ssize_t count = write(descriptor_, piece.data(), piece.size());
      if (count < 0 && errno != EINTR && errno != EAGAIN) {
        const int fault = errno;
        clear();
        return fault;
      }
      written_ += static_cast<std::size_t>(std::max<ssize_t>(count, 0));
    }
    if (written_ >= waiting()) text_.erase(0, std::exchange(written_, 0));
    return 0;
  }
  void clear() {
    text_.clear();
    written_ = 0;
  }

  int descriptor_;
  bool terminal_;
  std::size_t piece_;  ///< The most bytes that a ready reader takes without blocking.
  std::string text_;
  std::size_t written_ = 0;
};

struct Streams {
  Stream output{STDOUT_FILENO};
  Stream errors{STDERR_FILENO};
  bool dropping_errors = false;
  /// Whether an interrupt has discarded some output. Later text would not fit with what was
  /// written.
  bool output_is_cut = false;
  int output_fault = 0;  ///< An errno from standard output, kept until it can be thrown.
  std::chrono::steady_clock::time_point next_offer;
  std::function<void()> release;
};

Streams& streams() {
  static Streams all;
  return all;
}

void check_output(int fault) {
  if (fault == 0) fault = std::exchange(streams().output_fault, 0);
  if (fault == EPIPE) return request_interrupt();
  if (fault != 0)
    throw Error("cannot write the answers: " + std::generic_category().message(fault));
}

}  // namespace

void print_output(std::string_view text) {
  if (streams().output_is_cut) return;
  Stream& output = streams().output;
  output.add(text);
  if (output.is_terminal() || output.waiting() >= bytes_per_write) offer_output();
  if (output.waiting() > max_buffered_answer_bytes) drain_output();
}

void print_error(std::string_view text) {
  Streams& all = streams();
  if (const int fault = all.output.offer(); fault != 0) all.output_fault = fault;
  all.errors.offer();
  if (all.errors.waiting() < max_buffered_message_bytes) {
    all.errors.add(text);
    all.dropping_errors = false;
  } else if (!std::exchange(all.dropping_errors, true)) {
    all.errors.add("(Messages are left out here, since they were not being read.)\n");
  }
  all.errors.offer();
}

void offer_output() {
  streams().errors.offer();
  check_output(streams().output.offer());
}

void offer_output_now_and_then() {
  const auto now = std::chrono::steady_clock::now();
  if (now < streams().next_offer) return;
  streams().next_offer = now + std::chrono::milliseconds(10);
  offer_output();
}

bool drain_output() {
  offer_output();
  if (streams().output.waiting() == 0) return !streams().output_is_cut;
  if (streams().release) streams().release();
  const int fault = streams().output.drain();
  if (fault != EINTR) check_output(fault);
  streams().output_is_cut = fault == EINTR;
  return fault != EINTR;
}

void drain_errors() {
  streams().output.drain();
  streams().errors.drain();
}

BeforeWaiting::BeforeWaiting(std::function<void()> release) {
  streams().release = std::move(release);
}

BeforeWaiting::~BeforeWaiting() {
  streams().release = nullptr;
}

}  // namespace wormpath::cli
