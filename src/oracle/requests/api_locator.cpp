#include "oracle/requests/api_locator.hpp"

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
constexpr int most_links = 2;

std::string key_of_place(const Endpoint& endpoint) {
  return "api_at " + endpoint.base().text();
}

std::string key_of_link(const Endpoint& endpoint) {
  return "api_link " + endpoint.base().text();
}

}  // namespace

ApiLocator::ApiLocator(const Endpoint& endpoint, Store& store, RecentFailures& recent_failures,
                       Client& client, CallbackQueue& callbacks)
    : endpoint_(endpoint),
      store_(store),
      recent_failures_(recent_failures),
      client_(client),
      callbacks_(callbacks),
      usual_(endpoint.base().text() + endpoint.config().discovery.path),
      first_(usual_),
      place_(usual_),
      settled_(endpoint.config().discovery.path.empty()) {
  if (settled_) return;
  // The token goes wherever the store says, so that must be the same server.
  const auto recall = [&](const std::string& key) {
    const std::string place = store.meta_text(key);
    return place.starts_with(endpoint.base().origin + "/") ? place : usual_;
  };
  first_ = recall(key_of_place(endpoint));
  candidates_ = {first_, recall(key_of_link(endpoint)), usual_};
  for (const std::string& path : endpoint.config().discovery.others)
    candidates_.push_back(endpoint.base().text() + path);
  go_to_untried_place();
}

// These are setbacks, so that a job on a small budget gets further with each run.
bool ApiLocator::was_tried(const std::string& place) const {
  return recent_failures_.of(lock_key("\napi at " + place)).outcome.has_value();
}

void ApiLocator::note_tried(const std::string& place) {
  recent_failures_.note_outcome(lock_key("\napi at " + place), ListState::failed);
}

void ApiLocator::go_to_untried_place() {
  while (!candidates_.empty() && was_tried(candidates_.front())) candidates_.pop_front();
  settled_ = candidates_.empty();
  place_ = settled_ ? first_ : candidates_.front();
  if (settled_)
    callbacks_.notice(
        fmt::format("Found no API at {}, nor at the other usual places. Check the address.",
                    printable(first_)));
}

std::string ApiLocator::redirect(const std::string& url) const {
  return url.starts_with(usual_) ? place_ + url.substr(usual_.size()) : url;
}

bool ApiLocator::is_wrong_location(const Response& response, const std::string& place, bool fits) {
  if (place != place_) return true;  // Another request has moved on meanwhile.
  if (settled_) return false;
  if (response.status == 404 || response.status == 410) return true;
  // Where the API has answered before, anything else is a passing fault.
  const bool has_answered = store_.meta_text(key_of_place(endpoint_)) == place_;
  if (!has_answered) {
    if (response.status != 200) return response.status == 403;
    if (!parse_noisy_json(response.body).value || (!fits && place_ != first_)) return true;
    store_.set_meta(key_of_place(endpoint_), place_);
    if (place_ != first_) callbacks_.notice(fmt::format("Found the API at {}.", printable(place_)));
  }
  settled_ = response.status == 200;
  return false;
}

Task<bool> ApiLocator::try_next_location(const std::string& place, const std::string& page,
                                         Bill& bill) {
  if (place != place_) co_return false;
  note_tried(place);
  const std::size_t known = candidates_.size();
  follow_link_in(page);
  const Request home{endpoint_.base().text() + "/"};
  const std::string home_key = "the home page";
  if (candidates_.size() == known && !endpoint_.config().discovery.link.empty() &&
      !was_tried(home_key)) {
    const Client::Judge judge = [&](const Response& response, const std::string& /*url*/) {
      note_tried(home_key);
      follow_link_in(response.body);
      return Verdict{};
    };
    bill.most_attempts = 1;
    co_await client_.send(home, bill, judge);
    if (place != place_) co_return false;
  }
  go_to_untried_place();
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
    if (!url || ++links_followed_ > most_links) return;
    candidates_.push_front(endpoint_.base().origin + url->target);
    store_.set_meta(key_of_link(endpoint_), candidates_.front());
    return;
  }
}

}  // namespace wormpath
