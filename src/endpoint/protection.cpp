#include "endpoint/protection.hpp"

#include <fmt/format.h>

#include <array>
#include <string>
#include <string_view>

#include "text/strings.hpp"

namespace wormpath {
namespace {

/// A header's name or a page's text, in lower case, by which a protection is recognized.
struct ProtectionSign {
  std::string_view text;
  std::string_view protection;
};

constexpr std::array<ProtectionSign, 3> protection_headers{
    {{"cf-mitigated", "Cloudflare's bot protection"},
     {"x-amzn-waf-action", "Amazon's web firewall"},
     {"x-vercel-mitigated", "Vercel's firewall"}}};

constexpr std::array<ProtectionSign, 9> protection_pages{
    {{"<title>just a moment", "Cloudflare's bot protection"},
     {"attention required! | cloudflare", "Cloudflare's firewall"},
     {"anubis_challenge", "the bot protection Anubis"},
     {"/.within.website/x/", "the bot protection Anubis"},
     {"<title>ddos-guard", "the bot protection DDoS-Guard"},
     {"incapsula incident id", "Imperva's firewall"},
     {"checking your browser", "a bot protection"},
     {"you are human", "a bot protection"},
     {"not a bot", "a bot protection"}}};

std::optional<std::string_view> protection_in_headers(const Response& response) {
  for (const auto& [header, protection] : protection_headers) {
    if (response.headers.find(header)) return protection;
  }
  return std::nullopt;
}

std::optional<std::string_view> protection_in_page(const Response& response) {
  // Only a whole web page is searched, because a JSON reply may quote any of these texts.
  constexpr std::size_t searched_bytes = 65536;
  const std::string_view body = trim(response.body);
  const std::string start = ascii_lowercase(body.substr(0, 16));
  if (response.status == 403 && start.starts_with("error code: 10")) return "Cloudflare's firewall";
  if (!start.starts_with("<!doctype html") && !start.starts_with("<html")) return std::nullopt;
  const std::string page = ascii_lowercase(body.substr(0, searched_bytes));
  for (const auto& [text, protection] : protection_pages) {
    if (page.find(text) != std::string::npos) return protection;
  }
  if (response.status == 403 && page.find("captcha") != std::string::npos)
    return "a bot protection";
  return std::nullopt;
}

}  // namespace

std::optional<Reply> read_interception(const Response& response) {
  const auto announced = protection_in_headers(response);
  const auto protection = announced ? announced : protection_in_page(response);
  if (!protection) return std::nullopt;
  // A protection also shows its page for a passing rate limit. Only its headers say that a 429 is a
  // challenge, which no waiting will end.
  const bool will_pass =
      response.headers.find("retry-after") || (response.status == 429 && !announced);
  return Reply{.kind = will_pass ? Reply::Kind::rate_limited : Reply::Kind::transient,
               .problem = fmt::format("{} in front of the server answered in its place (HTTP {})",
                                      *protection, response.status),
               .affects_whole_request = true,
               .status = response.status};
}

}  // namespace wormpath
