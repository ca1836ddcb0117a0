#include "oracle/api_locator.hpp"

#include <fmt/format.h>

#include <regex>
#include <sstream>
#include <utility>

#include "endpoint/json.hpp"
#include "text/printable.hpp"

namespace wormpath {
namespace {

// std::regex takes stack for every character of a match.
constexpr std::size_t longest_tag = 2000;

std::string meta_key(const Endpoint& endpoint) {
  return "api_at " + endpoint.base().text();
}

}  // namespace

ApiLocator::ApiLocator(const Endpoint& endpoint, Store& store, Client& client, Outbox& outbox)
    : endpoint_(endpoint),
      store_(store),
      client_(client),
      outbox_(outbox),
      usual_(endpoint.base().text() + endpoint.config().discovery.path),
      place_(endpoint.config().discovery.path.empty() ? "" : store.meta_text(meta_key(endpoint))),
      settled_(endpoint.config().discovery.path.empty() || !place_.empty()) {
  // The token goes wherever the store says, so that must be the same server.
  if (!place_.starts_with(endpoint.base().origin + "/")) place_ = usual_;
  for (const std::string& path : endpoint.config().discovery.others)
    candidates_.push_back(endpoint.base().text() + path);
}

std::string ApiLocator::redirect(const std::string& url) const {
  return url.starts_with(usual_) ? place_ + url.substr(usual_.size()) : url;
}

bool ApiLocator::is_astray(const Response& response, const std::string& place) {
  if (place != place_) return true;  // Another request has moved on meanwhile.
  if (settled_) return false;
  if (response.status == 403 || response.status == 404 || response.status == 410) return true;
  if (response.status != 200) return false;
  if (!parse_noisy_json(response.body).value) return true;
  settled_ = true;
  store_.set_meta(meta_key(endpoint_), place_);
  if (place_ != usual_) outbox_.notice(fmt::format("Found the API at {}.", printable(place_)));
  return false;
}

Task<bool> ApiLocator::move_on(const std::string& place, const std::string& page, Bill& bill) {
  if (place != place_) co_return false;
  tried_.insert(place);
  const std::size_t known = candidates_.size();
  follow_link_in(page);
  if (candidates_.size() == known && !endpoint_.config().discovery.link.empty() &&
      !std::exchange(home_read_, true)) {
    const Request home{endpoint_.base().text() + "/"};
    const Client::Judge judge = [this](const Response& response, const std::string& /*url*/) {
      follow_link_in(response.body);
      return Verdict{};
    };
    bill.most_attempts = 1;
    co_await client_.send(home, bill, judge);
    if (place != place_) co_return false;
  }
  while (!candidates_.empty() && tried_.contains(candidates_.front())) candidates_.pop_front();
  settled_ = candidates_.empty();
  place_ = settled_ ? usual_ : candidates_.front();
  co_return true;
}

void ApiLocator::follow_link_in(const std::string& page) {
  const std::string& pattern = endpoint_.config().discovery.link;
  if (pattern.empty()) return;
  const std::regex link(pattern, std::regex::icase);
  std::istringstream tags(page);
  std::smatch match;
  for (std::string tag; std::getline(tags, tag, '>');) {
    if (tag.size() > longest_tag || !std::regex_search(tag, match, link)) continue;
    // Only its path is used: behind a proxy, a server may not know its own address.
    const auto url = parse_url(match.str(1), endpoint_.base().text() + "/");
    if (url && tried_.size() <= 2) candidates_.push_front(endpoint_.base().origin + url->target);
    return;
  }
}

}  // namespace wormpath
