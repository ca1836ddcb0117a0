// Checks that no rate-limit header can produce a wait that is negative or longer than the maximum.
#include <array>
#include <cstdint>
#include <cstdlib>

#include "http/limit_headers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace wormpath;
  constexpr std::array names{"date",
                             "retry-after",
                             "ratelimit",
                             "ratelimit-policy",
                             "ratelimit-remaining",
                             "ratelimit-reset",
                             "x-ratelimit-remaining",
                             "x-ratelimit-reset",
                             "age"};
  // Each line's first byte chooses the header.
  Headers headers;
  for (const std::string_view line : split({reinterpret_cast<const char*>(data), size}, '\n')) {
    if (!line.empty())
      headers.add(names[static_cast<unsigned char>(line[0]) % names.size()], line.substr(1));
  }
  const auto check = [](Duration wait) {
    if (wait < Duration(0) || wait > longest_wait) std::abort();
  };
  const LimitHints hints =
      read_limit_headers(headers, WallTime(std::chrono::seconds(1'900'000'000)));
  check(hints.retry_after.value_or(Duration(0)));
  for (const AnnouncedLimit& limit : hints.limits) check(limit.reset_in);
  return 0;
}
