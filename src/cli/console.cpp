#include "cli/console.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "cli/streams.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

using namespace std::chrono_literals;

enum class Wording { full, terse };

bool is_capable_terminal() {
  const char* term = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (term == nullptr || std::string_view(term) != "dumb");
}

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

/// Shortens UTF-8 text to at most `bytes`, without splitting a character.
std::string truncated(std::string text, std::size_t bytes) {
  while (bytes > 0 && bytes < text.size() && (text[bytes] & 0xc0) == 0x80) --bytes;
  text.resize(std::min(text.size(), bytes));
  return text;
}

/// Returns the stage and how far it has come. A `bar_width` of zero leaves the bar out.
std::string stage_text(const Activity& activity, std::size_t bar_width) {
  if (activity.stage.empty() || activity.lower_bound) return "searching";
  if (activity.total == 0 && activity.done == 0) return activity.stage;
  if (activity.total == 0) return activity.stage + " " + with_commas(activity.done);
  std::string text = activity.stage;
  const std::size_t filled = std::min(activity.done, activity.total) * bar_width / activity.total;
  if (bar_width > 0)
    text += " [" + std::string(filled, '#') + std::string(bar_width - filled, '-') + "]";
  return text + fmt::format(" {}/{}", with_commas(activity.done), with_commas(activity.total));
}

std::string running_estimate(const Estimate& estimate, Console::Estimated estimated) {
  if (estimated == Console::Estimated::mean_hops)
    return fmt::format("mean {:.2f} ({:.2f} to {:.2f})", estimate.value, estimate.low,
                       estimate.high);
  return fmt::format("top {:.1f}% ({:.1f} to {:.1f})", 100 * estimate.value, 100 * estimate.low,
                     100 * estimate.high);
}

std::string status_line(const Activity& activity, Console::Estimated estimated,
                        std::size_t bar_width, Wording wording) {
  const bool terse = wording == Wording::terse;
  std::string line = stage_text(activity, bar_width);
  if (activity.estimate) line += ", " + running_estimate(*activity.estimate, estimated);
  if (const std::uint64_t requests = activity.spend.requests; requests > 0)
    line += ", " + (terse ? with_commas(requests) + " req" : counted(requests, "request"));
  if (activity.quota_wait >= 1s)
    line +=
        (terse ? ", quota at " : ", waiting for quota until ") + clock_time(activity.quota_wait);
  if (activity.lower_bound) line += ", at least " + counted(*activity.lower_bound, "hop");
  for (const Person& person : activity.best_path)
    line += (&person == &activity.best_path.front() ? "; best so far: " : " > ") +
            printable(person.name);
  if (activity.seconds_left) line += ", " + readable_time(*activity.seconds_left) + " left";
  return line;
}

}  // namespace

Console::Console(Verbosity verbosity)
    : quiet_(verbosity == Verbosity::quiet),
      errors_on_terminal_(is_capable_terminal()),
      output_on_terminal_(isatty(STDOUT_FILENO) != 0),
      next_refresh_(std::chrono::steady_clock::now() + (errors_on_terminal_ ? 300ms : 5s)) {}

Console::~Console() {
  clear_bar();
}

void Console::print(std::string_view text) {
  if (output_on_terminal_) clear_bar();
  print_output(text);
}

void Console::say(std::string_view line) {
  if (!quiet_) complain(line);
}

void Console::complain(std::string_view line) {
  clear_bar();
  print_error(printable(line) + "\n");
}

void Console::show(const Activity& activity) {
  if (quiet_) return;
  const Time now = std::chrono::steady_clock::now();
  if (!is_news(activity) && now < next_refresh_) return;
  if (errors_on_terminal_) {
    next_refresh_ = now + 100ms;
    draw_bar(activity);
  } else {
    next_refresh_ = now + std::max<std::chrono::milliseconds>(30s, activity.quota_wait);
    complain(status_line(activity, estimated_, 0, Wording::full));
  }
}

bool Console::is_news(const Activity& activity) {
  const bool was_in_long_wait = std::exchange(in_long_wait_, activity.quota_wait >= 10s);
  const std::uint64_t quarter =
      activity.is_maintenance && activity.total > 0 ? 1 + 4 * activity.done / activity.total : 0;
  const bool is_new_quarter =
      std::exchange(maintenance_quarter_, quarter) != quarter && quarter > 0;
  return is_new_quarter || (in_long_wait_ && !was_in_long_wait);
}

void Console::draw_bar(const Activity& activity) {
  constexpr std::size_t bar_width = 10;
  const std::size_t columns = terminal_columns() - 1;
  std::string line = status_line(activity, estimated_, bar_width, Wording::full);
  if (line.size() > columns) line = status_line(activity, estimated_, bar_width, Wording::terse);
  if (line.size() > columns)
    line = truncated(status_line(activity, estimated_, 0, Wording::terse), columns);
  print_error("\r" + line + "\x1b[K");
  bar_shown_ = true;
}

void Console::clear_bar() {
  if (!std::exchange(bar_shown_, false)) return;
  print_error("\r\x1b[K");
  next_refresh_ = {};
}

}  // namespace wormpath::cli
