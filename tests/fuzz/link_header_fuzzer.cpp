// Checks that any Link header is parsed safely and yields only http or https URLs, and that nothing
// after a valid "next" link can override that link.
#include <cstdint>
#include <cstdlib>

#include "http/header_list.hpp"
#include "http/url.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string header(reinterpret_cast<const char*>(data), size);
  for (const std::string& text : {header, "<" + header + ">; rel=next"}) {
    const auto link = wormpath::next_link(text);
    const auto url = link ? wormpath::parse_url(*link, "https://api.example/a?b") : std::nullopt;
    if (url && url->scheme != "http" && url->scheme != "https") std::abort();
  }
  if (wormpath::next_link("</first>; rel=next, " + header) != "/first") std::abort();
  return 0;
}
