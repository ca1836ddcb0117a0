#include "http/limit_headers.hpp"

#include <curl/curl.h>

#include <algorithm>
#include <cmath>
#include <ctime>

#include "http/header_list.hpp"
#include "http/rate.hpp"

namespace wormpath {
namespace {

using namespace std::chrono_literals;
using Seconds = std::chrono::duration<double>;

std::optional<Duration> plausible_wait(Seconds wait) {
  if (wait > longest_wait) return std::nullopt;
  return std::chrono::ceil<Duration>(std::max<Seconds>(wait, 0s));
}

std::optional<double> read_amount(const std::optional<std::string>& text) {
  if (!text) return std::nullopt;
  const auto amount =
      parse_number<double>(trim(std::string_view(*text).substr(0, text->find(','))));
  return amount && std::isfinite(*amount) && *amount >= 0 ? amount : std::nullopt;
}

std::optional<Seconds> read_http_date(const std::string& text) {
  const std::time_t time = curl_getdate(text.c_str(), nullptr);
  return time < 0 ? std::nullopt : std::optional(Seconds(static_cast<double>(time)));
}

/// Reads a time such as 2030-01-02T03:05:00.123456Z or 2030-01-02T05:05:00+02:00.
std::optional<Seconds> read_iso_date(const std::string& text) {
  std::tm fields{};
  const char* rest = strptime(text.c_str(), "%Y-%m-%dT%H:%M:%S", &fields);
  if (rest == nullptr) return std::nullopt;
  const std::size_t digits = std::string(rest).append("Z").find_first_not_of(".0123456789");
  const double fraction = parse_number<double>(std::string_view(rest, digits)).value_or(0);
  std::tm zone{};
  if (rest[digits] != '\0' && strptime(rest + digits, "%z", &zone) == nullptr) return std::nullopt;
  return Seconds(static_cast<double>(timegm(&fields) - zone.tm_gmtoff) + fraction);
}

/// Reads a period such as "90s", "1500ms" or "6m30s".
std::optional<Seconds> read_period_with_units(std::string_view text) {
  Seconds total{0};
  do {
    const std::size_t unit = text.find_first_not_of("0123456789. ");
    const std::size_t end = std::min(text.find_first_of("0123456789", unit), text.size());
    const auto part = unit == 0 ? std::nullopt : read_period(text.substr(0, end));
    if (!part) return std::nullopt;
    total += *part;
    text.remove_prefix(end);
  } while (!text.empty());
  return total;
}

struct Wait {
  Seconds length;
  /// Servers round a point in time down to the second, so such a wait may be a second short.
  bool rounded = false;
};

std::optional<Wait> read_wait(const std::optional<std::string>& text, Seconds server_now) {
  if (!text) return std::nullopt;
  std::optional<Seconds> moment;
  if (auto amount = read_amount(text)) {
    // No window is 30 years long, so a larger number is a Unix time. Each finer unit adds three
    // digits to one.
    if (*amount < 1e9) return Wait{Seconds(*amount), *amount == 0};
    while (*amount >= 1e12) *amount /= 1000;
    moment = Seconds(*amount);
  } else if (const auto period = read_period_with_units(trim(*text))) {
    return Wait{*period};
  } else if (text->find(':') != text->npos) {
    moment = read_iso_date(*text);
    if (!moment) moment = read_http_date(*text);
  }
  if (!moment) return std::nullopt;
  return Wait{*moment - server_now, moment->count() == std::floor(moment->count())};
}

std::optional<Duration> read_reset(const std::optional<std::string>& text, Seconds server_now) {
  const auto wait = read_wait(text, server_now);
  return wait ? plausible_wait(wait->length + (wait->rounded ? 1s : 0s)) : std::nullopt;
}

/// Some servers give a wait in milliseconds where seconds are expected. This converts `wait` if it
/// is far longer than `at_most`, which comes from another header.
Duration correct_for_milliseconds(Duration wait, Duration at_most) {
  return wait >= 100s && wait > 100 * at_most && wait <= 1000 * (at_most + 1s) ? wait / 1000 : wait;
}

class LimitReader {
 public:
  LimitReader(const Headers& headers, Seconds server_now)
      : headers_(headers),
        server_now_(server_now),
        policies_(parse_header_list(headers.find("ratelimit-policy").value_or(""))) {}

  LimitHints read() {
    for (const std::string prefix : {"x-ratelimit-", "x-rate-limit-", "ratelimit-"}) {
      const auto reset_after = headers_.find(prefix + "reset-after");
      add(headers_.find(prefix + "resource").value_or(""), headers_.find(prefix + "remaining"),
          reset_after ? reset_after : headers_.find(prefix + "reset"),
          headers_.find(prefix + "limit"));
    }
    HeaderItem dictionary;  // Draft 07: limit=90, remaining=4, reset=20
    for (const HeaderItem& item : parse_header_list(headers_.find("ratelimit").value_or(""))) {
      if (const auto remaining = item.parameter("r")) {
        add(item.value, remaining, item.parameter("t"), std::nullopt);
      } else if (const std::size_t equals = item.value.find('='); equals != std::string::npos) {
        dictionary.parameters.emplace_back(ascii_lowercase(item.value.substr(0, equals)),
                                           item.value.substr(equals + 1));
      }
    }
    add("", dictionary.parameter("remaining"), dictionary.parameter("reset"),
        dictionary.parameter("limit"));
    return std::move(hints_);
  }

 private:
  void add(const std::string& bucket, const std::optional<std::string>& remaining_text,
           const std::optional<std::string>& reset_text,
           const std::optional<std::string>& size_text) {
    constexpr std::size_t max_buckets = 8;
    const auto remaining = read_amount(remaining_text);
    auto reset = read_reset(reset_text, server_now_);
    auto size = read_amount(size_text);
    Duration period{0};
    for (const HeaderItem& policy : policies_) {
      if (!bucket.empty() && policy.value != bucket) continue;
      if (policy.parameter("qu").value_or("requests") != "requests") return;
      const auto window = read_reset(policy.parameter("w"), server_now_);
      if (window && (policies_.size() == 1 || !bucket.empty()) && reset) {
        reset = correct_for_milliseconds(*reset, *window);
      }
      if (!reset) reset = window;
      // Older drafts name a policy by its size, and the reply's size selects one among several.
      const auto policy_size = read_amount(policy.parameter("q").value_or(policy.value));
      if (policies_.size() == 1 || !bucket.empty() || (size && size == policy_size)) {
        period = window.value_or(period);
        if (!size) size = policy_size;
      }
    }
    if (!remaining || !reset || hints_.limits.size() == max_buckets) return;
    const auto whole = [](double amount) {
      return static_cast<std::uint64_t>(std::min(amount, 1e15));
    };
    hints_.limits.push_back({bucket, whole(*remaining), *reset});
    hints_.rates.push_back(
        {whole(std::max(size.value_or(0), *remaining + 1)), std::max(period, *reset)});
  }

  const Headers& headers_;
  Seconds server_now_;
  std::vector<HeaderItem> policies_;
  LimitHints hints_;
};

}  // namespace

bool LimitHints::exhausted() const {
  return std::ranges::any_of(limits, [](const auto& limit) { return limit.remaining == 0; });
}

bool LimitHints::specify_a_wait() const {
  return retry_after.value_or(0s) > 0s || std::ranges::any_of(limits, [](const auto& limit) {
           return limit.remaining == 0 && limit.reset_in > 0s;
         });
}

LimitHints read_limit_headers(const Headers& headers, WallTime now) {
  const auto date = headers.find("date");
  const Seconds server_now =
      (date ? read_http_date(*date) : std::nullopt).value_or(now.time_since_epoch());
  LimitHints hints;
  if (read_amount(headers.find("age")).value_or(0) == 0) {
    hints = LimitReader(headers, server_now).read();
  }
  if (const auto milliseconds = read_amount(headers.find("retry-after-ms"))) {
    hints.retry_after = plausible_wait(Seconds(*milliseconds / 1000));
  } else if (const auto wait = read_wait(headers.find("retry-after"), server_now)) {
    hints.retry_after = plausible_wait(wait->length);
    if (hints.retry_after && hints.limits.size() == 1 && hints.exhausted())
      hints.retry_after = correct_for_milliseconds(*hints.retry_after, hints.limits[0].reset_in);
  }
  return hints;
}

}  // namespace wormpath
