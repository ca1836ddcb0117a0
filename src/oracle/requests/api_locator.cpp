#include "oracle/requests/api_locator.hpp"

#include <fmt/format.h>

#include <regex>
#include <sstream>
#include <utility>

#include "endpoint/json.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

// Longer HTML tags are skipped, because std::regex uses stack for every character of a match.
constexpr std::size_t longest_tag = 2000;
constexpr int most_links = 2;

std::string location_meta_key(const Endpoint& endpoint) {
  return "api_at " + endpoint.base().text();
}

std::string link_meta_key(const Endpoint& endpoint) {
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
      configured_(endpoint.base().text() + endpoint.config().discovery.path),
      first_(configured_),
      location_(configured_),
      search_has_ended_(endpoint.config().discovery.path.empty()) {
  if (search_has_ended_) return;
  // Requests carry the token, so a stored location is used only if it is on the same server.
  const auto recall = [&](const std::string& key) {
    const std::string location = store.meta_text(key);
    return location.starts_with(endpoint.base().origin + "/") ? location : configured_;
  };
  first_ = recall(location_meta_key(endpoint));
  candidates_ = {first_, recall(link_meta_key(endpoint)), configured_};
  for (const std::string& path : endpoint.config().discovery.others)
    candidates_.push_back(endpoint.base().text() + path);
  go_to_untried_location();
}

// Wrong locations are kept in RecentFailures, so that runs on a small budget try each only once.
bool ApiLocator::was_tried(const std::string& location) const {
  return recent_failures_.of(internal_key("api at " + location)).outcome.has_value();
}

void ApiLocator::note_tried(const std::string& location) {
  recent_failures_.note_outcome(internal_key("api at " + location), ListState::failed);
}

void ApiLocator::go_to_untried_location() {
  while (!candidates_.empty() && was_tried(candidates_.front())) candidates_.pop_front();
  search_has_ended_ = candidates_.empty();
  location_ = search_has_ended_ ? first_ : candidates_.front();
  if (search_has_ended_)
    callbacks_.notice(
        fmt::format("Found no API at {}, nor at the other usual places. Check the address.",
                    printable(first_)));
}

std::string ApiLocator::relocate(const std::string& url) const {
  return url.starts_with(configured_) ? location_ + url.substr(configured_.size()) : url;
}

bool ApiLocator::is_wrong_location(const Response& response, const std::string& location,
                                   Reply::Kind read_as) {
  if (location != location_) return true;  // Another request has ruled it out meanwhile.
  if (search_has_ended_) return false;
  if (response.status == 404 || response.status == 410) return true;
  // At a location where the API has answered before, any other failure is temporary.
  const bool has_answered = store_.meta_text(location_meta_key(endpoint_)) == location_;
  if (!has_answered) {
    if (response.status != 200) return response.status == 403;
    if (!parse_noisy_json(response.body).value ||
        (read_as == Reply::Kind::config_mismatch && location_ != first_))
      return true;
    store_.set_meta(location_meta_key(endpoint_), location_);
    if (location_ != first_)
      callbacks_.notice(fmt::format("Found the API at {}.", printable(location_)));
  }
  search_has_ended_ = response.status == 200;
  return false;
}

Task<Done> ApiLocator::try_next_location(const std::string& location, const std::string& page,
                                         RequestTracker& tracker) {
  if (location != location_) co_return Done{};
  note_tried(location);
  const std::size_t known = candidates_.size();
  follow_link_in(page);
  const Request home{endpoint_.base().text() + "/"};
  const std::string home_key = "the home page";
  if (candidates_.size() == known && !endpoint_.config().discovery.link.empty() &&
      !was_tried(home_key)) {
    const Client::Classifier judge = [&](const Response& response, const std::string& /*url*/) {
      note_tried(home_key);
      follow_link_in(response.body);
      return Verdict{};
    };
    tracker.max_attempts = 1;
    co_await client_.send(home, tracker, judge);
    if (location != location_) co_return Done{};
  }
  go_to_untried_location();
  co_return Done{};
}

void ApiLocator::follow_link_in(const std::string& page) {
  const std::string& pattern = endpoint_.config().discovery.link;
  if (pattern.empty()) return;
  const std::regex link(pattern, std::regex::icase);
  std::istringstream tags(page);
  std::smatch match;
  for (std::string tag; std::getline(tags, tag, '>');) {
    if (tag.size() > longest_tag || !std::regex_search(tag, match, link)) continue;
    // Only the link's path is used, since a server behind a proxy may not know its own address.
    const auto url = parse_url(match.str(1), endpoint_.base().text() + "/");
    if (!url || ++links_followed_ > most_links) return;
    candidates_.push_front(endpoint_.base().origin + url->target);
    store_.set_meta(link_meta_key(endpoint_), candidates_.front());
    return;
  }
}

}  // namespace wormpath
