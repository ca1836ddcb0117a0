#include "cli/streams.hpp"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <climits>
#include <string>
#include <system_error>
#include <utility>

#include "cli/signals.hpp"
#include "wormpath/types.hpp"

namespace wormpath::cli {
namespace {

constexpr std::size_t worth_a_write = 16 << 10;
constexpr std::size_t most_waiting_answers = 1 << 20;
constexpr std::size_t most_waiting_messages = 64 << 20;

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

  /// These two return zero, or the errno that made them drop the text.
  int offer() { return write_while_ready(0); }
  int drain() {
    constexpr int patience_ms = 200;
    int fault = write_while_ready(patience_ms);
    while (waiting() > 0 && !interrupted()) fault = write_while_ready(patience_ms);
    if (waiting() > 0) fault = write_while_ready(patience_ms);
    if (waiting() > 0) fault = EINTR;
    clear();
    return fault;
  }

 private:
  int write_while_ready(int patience_ms) {
    pollfd reader{descriptor_, POLLOUT, 0};
    while (waiting() > 0 && poll(&reader, 1, patience_ms) > 0) {
      // Whole lines, since both streams may lead to the same place.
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
  std::size_t piece_;  ///< What a reader that is ready takes without blocking.
  std::string text_;
  std::size_t written_ = 0;
};

struct Streams {
  Stream output{STDOUT_FILENO};
  Stream errors{STDERR_FILENO};
  bool dropping_errors = false;
  int output_fault = 0;  ///< Kept until it can be thrown.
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

void print(std::string_view text) {
  Stream& output = streams().output;
  output.add(text);
  if (output.is_terminal() || output.waiting() >= worth_a_write) offer_output();
  if (output.waiting() > most_waiting_answers) drain_output();
}

void print_error(std::string_view text) {
  Streams& all = streams();
  if (const int fault = all.output.offer(); fault != 0) all.output_fault = fault;
  all.errors.offer();
  if (all.errors.waiting() < most_waiting_messages) {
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

bool drain_output() {
  offer_output();
  if (streams().output.waiting() == 0) return true;
  if (streams().release) streams().release();
  const int fault = streams().output.drain();
  if (fault != EINTR) check_output(fault);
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
