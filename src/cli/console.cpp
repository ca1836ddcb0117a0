#include "cli/console.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>
#include <utility>

#include "cli/streams.hpp"
#include "text/characters.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

using namespace std::chrono_literals;

constexpr auto long_wait = 10s;

bool is_capable_terminal() {
  const char* term = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (term == nullptr || std::string_view(term) != "dumb");
}

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

std::string clock_time(Duration from_now) {
  return wormpath::clock_time(std::chrono::ceil<std::chrono::milliseconds>(from_now));
}

std::int64_t unix_ms_now() {
  return std::chrono::floor<std::chrono::milliseconds>(
             std::chrono::system_clock::now().time_since_epoch())
      .count();
}

Console::Console(bool quiet)
    : quiet_(quiet),
      terminal_(is_capable_terminal()),
      next_refresh_(std::chrono::steady_clock::now() + (terminal_ ? 300ms : 5s)) {}

Console::~Console() {
  clear_bar();
}

void Console::say(std::string_view line) {
  if (!quiet_) complain(line);
}

void Console::complain(std::string_view line) {
  clear_bar();
  print_error(printable(line) + "\n");
}

void Console::clear_bar() {
  if (!std::exchange(bar_shown_, false)) return;
  print_error("\r\x1b[K");
  next_refresh_ = {};
}

void Console::progress(const Progress& progress) {
  if (quiet_) return;
  if (progress.stage != stage_ || progress.done < done_) {
    stage_ = progress.stage;
    start_ = next_start_ = {std::chrono::steady_clock::now(), progress.done, requests_};
  } else if (progress.done >= 2 * next_start_.done + 8) {
    start_ =
        std::exchange(next_start_, {std::chrono::steady_clock::now(), progress.done, requests_});
  }
  done_ = progress.done;
  total_ = progress.total;
  quota_wait_ = {};
  refresh();
}

void Console::unforeseen_progress(const Progress& progress) {
  if (progress.stage != stage_ || 4 * progress.done / progress.total != 4 * done_ / progress.total)
    next_refresh_ = {};
  this->progress(progress);
  if (progress.done == progress.total) total_ = 0;
}

void Console::activity(std::uint64_t requests, std::chrono::milliseconds quota_wait) {
  if (quiet_) return;
  if (quota_wait >= long_wait && quota_wait_ < long_wait) next_refresh_ = {};
  requests_ = requests;
  quota_wait_ = quota_wait;
  refresh();
}

void Console::refresh() {
  const Time now = std::chrono::steady_clock::now();
  if (now < next_refresh_) return;
  if (!terminal_) {
    next_refresh_ = now + std::max<std::chrono::milliseconds>(30s, quota_wait_);
    complain(status_line(now, 0, false));
    return;
  }
  next_refresh_ = now + 100ms;
  const std::size_t columns = terminal_columns() - 1;
  std::string line = status_line(now, 10, false);
  if (line.size() > columns) line = status_line(now, 10, true);
  if (line.size() > columns) {
    line = status_line(now, 0, true).substr(0, columns);
    line.resize(valid_utf8_prefix(line));
  }
  print_error("\r" + line + "\x1b[K");
  bar_shown_ = true;
}

std::string Console::status_line(Time now, std::size_t bar_width, bool terse) const {
  std::string line = stage_.empty() || total_ == 0 || !finding_.empty() ? "searching" : stage_;
  if (total_ > 0 && finding_.empty()) {
    const std::size_t filled = std::min(done_, total_) * bar_width / total_;
    if (bar_width > 0)
      line += " [" + std::string(filled, '#') + std::string(bar_width - filled, '-') + "]";
    line += fmt::format(" {}/{}", with_commas(done_), with_commas(total_));
  }
  if (requests_ > 0)
    line += ", " + (terse ? with_commas(requests_) + " req" : counted(requests_, "request"));
  if (quota_wait_ >= 1s)
    line += (terse ? ", quota at " : ", waiting for quota until ") + clock_time(quota_wait_);
  if (!finding_.empty()) line += ", " + printable(finding_);
  if (const auto left = seconds_left(now)) line += ", " + readable_time(*left) + " left";
  return line;
}

// The longer of what the pace so far and the quota allow: a full quota flatters the first minutes.
std::optional<double> Console::seconds_left(Time now) const {
  if (done_ <= start_.done || done_ >= total_) return std::nullopt;
  const double ahead =
      static_cast<double>(total_ - done_) / static_cast<double>(done_ - start_.done);
  const double by_pace = ahead * std::chrono::duration<double>(now - start_.time).count();
  const double by_quota =
      seconds_under(rates_, ahead * static_cast<double>(requests_ - start_.requests));
  return std::max(by_pace, by_quota + std::chrono::duration<double>(quota_wait_).count());
}

}  // namespace wormpath::cli
