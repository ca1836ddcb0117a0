#include "web/http/message.hpp"

#include <array>
#include <utility>

#include "web/http/json.hpp"

namespace wormpath::web {
namespace {

std::pair<int, const char*> status_and_code(Ground ground) {
  switch (ground) {
    case Ground::bad_request: return {400, "bad_request"};
    case Ground::token: return {401, "token"};
    case Ground::origin: return {403, "origin"};
    case Ground::not_found: return {404, "not_found"};
    case Ground::question_gone: return {404, "question_gone"};
    case Ground::group_gone: return {410, "group_gone"};
    case Ground::handle_gone: return {410, "handle_gone"};
    case Ground::too_large: return {413, "too_large"};
    case Ground::api_failed: return {502, "api_failed"};
    case Ground::busy: return {503, "busy"};
    case Ground::internal: break;
  }
  return {500, "internal"};
}

}  // namespace

Reply Refusal::reply() const {
  const auto [status, code] = status_and_code(ground_);
  Reply refusal = json_reply({{"error", what()}, {"code", code}});
  refusal.status = status;
  if (ground_ == Ground::token) refusal.headers["WWW-Authenticate"] = "Bearer";
  return refusal;
}

std::string content_type_for(std::string_view file_name) {
  constexpr std::array<std::pair<std::string_view, const char*>, 8> types{{
      {".html", "text/html; charset=utf-8"},
      {".css", "text/css; charset=utf-8"},
      {".js", "text/javascript; charset=utf-8"},
      {".csv", "text/csv; charset=utf-8"},
      {".json", "application/json"},
      {".svg", "image/svg+xml"},
      {".png", "image/png"},
      {".ico", "image/x-icon"},
  }};
  for (const auto& [extension, type] : types) {
    if (file_name.ends_with(extension)) return type;
  }
  return "application/octet-stream";
}

}  // namespace wormpath::web
