#include "web/people_routes.hpp"

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <stop_token>
#include <thread>
#include <utility>
#include <vector>

#include "web/stored_person.hpp"
#include "web/views/status_json.hpp"

namespace wormpath::web {
namespace {

/// Cancels a call of the session that takes longer than a user would wait for a hint.
class Deadline {
 public:
  Deadline()
      : timer_([this](const std::stop_token& finished) {
          constexpr std::chrono::milliseconds patience(1500);
          std::mutex mutex;
          std::unique_lock lock(mutex);
          std::condition_variable_any().wait_for(lock, finished, patience, [] { return false; });
          expired_.request_stop();
        }) {}

  std::stop_token token() const { return expired_.get_token(); }

 private:
  std::stop_source expired_;
  std::jthread timer_;
};

}  // namespace

Json PeopleRoutes::complete(const Request& request) {
  constexpr std::size_t max_suggestions = 10;
  Fields fields(request);
  const std::string text = fields.text("text");
  const bool asks_service = fields.flag("service");
  fields.refuse_others();
  NameSearchResult found;
  if (asks_service && source_.searches_names) {
    const Deadline deadline;
    found = session_.search_names(text, max_suggestions, {.budget = 1, .cancel = deadline.token()});
  } else {
    found.people = session_.complete_name(text, max_suggestions);
  }
  Json people = Json::array();
  for (const Person& person : found.people) {
    if (person.may_be_shown()) people.push_back(suggestion(person));
  }
  return {{"people", people},
          {"searched", found.service == NameSearchResult::Service::answered},
          {"allowance", allowance_json(session_.remaining())}};
}

/// A name that is only a label, or that several people share, cannot be asked for. The suggestion
/// then has the person's key in its place.
Json PeopleRoutes::suggestion(const Person& person) {
  const std::optional<Person> named = stored_person(session_, person.name);
  if (named && named->id == person.id)
    return {{"name", person.name}, {"display_name", null_if_empty(person.display_name)}};
  return {{"name", keys_.key_of(person)}, {"display_name", person.name}};
}

Json PeopleRoutes::details(const Request& request) {
  constexpr std::uint64_t max_requests = 2;
  Fields fields(request);
  const Referent referent = keys_.referent_of(fields.required_text("key"));
  fields.refuse_others();
  std::optional<Person> person = stored_person(session_, referent.name);
  if (!person) throw Refusal(Ground::not_found, "The store has no such person.");
  bool is_complete = true;
  if (person->discreet != true) {
    const Deadline deadline;
    PersonResult fetched =
        session_.person(referent.name, {.budget = max_requests, .cancel = deadline.token()});
    is_complete = fetched.summary.ending.stop == Stop::none;
    if (fetched.person) person = std::move(fetched.person);
  }
  const bool is_shown = person->may_be_shown();
  return {{"person", keys_.describe(*person)},
          {"display_name", is_shown ? null_if_empty(person->display_name) : Json()},
          {"counts", is_shown ? counts(*person) : Json::array()},
          {"complete", is_complete},
          {"allowance", allowance_json(session_.remaining())}};
}

Json PeopleRoutes::counts(const Person& person) const {
  const std::string& link = source_.circumstances.terms.link;
  const bool has_directions = source_.circumstances.reading.has_value();
  const bool of_follows = link == "follow";
  Json all = Json::array();
  if (person.followers)
    all.push_back(
        {{"label", of_follows ? "followers" : link + "s in"}, {"value", *person.followers}});
  if (person.follows) {
    const std::string label = of_follows                           ? "following"
                              : has_directions && person.followers ? link + "s out"
                                                                   : link + "s";
    all.push_back({{"label", label}, {"value", *person.follows}});
  }
  return all;
}

}  // namespace wormpath::web
