#include "mock_api/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <ctime>

namespace wormpath::mock {
namespace {

char lower(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

std::string unescape_form(std::string text) {
  std::replace(text.begin(), text.end(), '+', ' ');
  return url_unescape(text);
}

const std::string* find_param(const Fields& query, std::string_view name) {
  for (const auto& [key, value] : query) {
    if (key == name) return &value;
  }
  return nullptr;
}

std::tm utc(TimePoint time) {
  const std::time_t seconds = std::chrono::system_clock::to_time_t(time);
  std::tm parts{};
  gmtime_r(&seconds, &parts);
  return parts;
}

}  // namespace

std::string Request::header(std::string_view name) const {
  const std::string* value = find_header(headers, name);
  return value ? *value : "";
}

std::string Request::param(std::string_view name) const {
  const std::string* value = find_param(query, name);
  return value ? *value : "";
}

bool Request::has_param(std::string_view name) const {
  return find_param(query, name) != nullptr;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = lower(c);
  return result;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (;;) {
    const std::size_t end = text.find(separator);
    parts.emplace_back(text.substr(0, end));
    if (end == std::string_view::npos) return parts;
    text.remove_prefix(end + 1);
  }
}

std::optional<std::uint64_t> to_number(std::string_view text, int base) {
  std::uint64_t value = 0;
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value, base);
  if (result.ec != std::errc() || result.ptr != end) return std::nullopt;
  return value;
}

std::string quote(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    if (static_cast<unsigned char>(c) < 0x20) {
      result += fmt::format("\\u{:04x}", static_cast<int>(c));
      continue;
    }
    if (c == '"' || c == '\\') result += '\\';
    result += c;
  }
  result += '"';
  return result;
}

std::string url_escape(std::string_view text) {
  constexpr std::string_view unreserved = "abcdefghijklmnopqrstuvwxyz0123456789-._~";
  std::string result;
  for (const char c : text) {
    if (unreserved.find(lower(c)) != std::string_view::npos) {
      result += c;
    } else {
      result += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
  }
  return result;
}

std::string url_unescape(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool escape = text[i] == '%' && i + 2 < text.size();
    if (const auto byte = escape ? to_number(text.substr(i + 1, 2), 16) : std::nullopt) {
      result += static_cast<char>(*byte);
      i += 2;
    } else {
      result += text[i];
    }
  }
  return result;
}

Request parse_target(std::string target) {
  Request request;
  const std::size_t mark = target.find('?');
  request.path = target.substr(0, mark);
  if (request.path.starts_with("http://")) {  // A request to a proxy names the whole URL.
    request.path.erase(0, request.path.find('/', std::string_view("http://").size()));
  }
  if (mark != std::string::npos) {
    for (const std::string& pair : split(std::string_view(target).substr(mark + 1), '&')) {
      if (pair.empty()) continue;
      const std::size_t equals = pair.find('=');
      request.query.emplace_back(
          unescape_form(pair.substr(0, equals)),
          equals == std::string::npos ? "" : unescape_form(pair.substr(equals + 1)));
    }
  }
  request.target = std::move(target);
  return request;
}

const std::string* find_header(const Fields& headers, std::string_view name) {
  const auto same = [](char a, char b) { return lower(a) == lower(b); };
  for (const auto& [key, value] : headers) {
    if (std::equal(key.begin(), key.end(), name.begin(), name.end(), same)) return &value;
  }
  return nullptr;
}

std::string http_date(TimePoint time) {
  // strftime is not used, because its day and month names depend on the locale.
  constexpr std::string_view day_names = "SunMonTueWedThuFriSat";
  constexpr std::string_view month_names = "JanFebMarAprMayJunJulAugSepOctNovDec";
  const std::tm t = utc(time);
  return fmt::format("{}, {:02} {} {} {:02}:{:02}:{:02} GMT", day_names.substr(3 * t.tm_wday, 3),
                     t.tm_mday, month_names.substr(3 * t.tm_mon, 3), t.tm_year + 1900, t.tm_hour,
                     t.tm_min, t.tm_sec);
}

std::string iso_date(TimePoint time) {
  const std::tm t = utc(time);
  const auto micros = std::chrono::floor<std::chrono::microseconds>(time.time_since_epoch());
  return fmt::format("{}-{:02}-{:02}T{:02}:{:02}:{:02}.{:06}Z", t.tm_year + 1900, t.tm_mon + 1,
                     t.tm_mday, t.tm_hour, t.tm_min, t.tm_sec, micros.count() % 1'000'000);
}

// This is SplitMix64.
std::uint64_t scramble(std::uint64_t value) {
  value += 0x9e3779b97f4a7c15;
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

// This is FNV-1a, scrambled because its low bits are weak.
std::uint64_t hash_text(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  return scramble(hash);
}

}  // namespace wormpath::mock
