#include "web/questions/attempt.hpp"

#include <algorithm>
#include <exception>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "web/stored_person.hpp"
#include "web/wording.hpp"
#include "wormpath/text.hpp"

namespace wormpath::web {
namespace {

constexpr std::size_t max_listed_paths = 1000;

/// Returns whether the store has this person as asking not to be shown. If the store cannot be
/// read, that is assumed.
bool asks_not_to_be_shown(Session& session, const std::string& name) {
  try {
    const std::optional<Person> person = stored_person(session, name);
    return person && person->discreet == true;
  } catch (const std::exception&) {
    return true;
  }
}

/// Takes out of a message the ids that the page knows only by their random keys, and the typed
/// names of people who ask not to be shown.
std::string without_secrets(std::string message, const Question& question, Session& session) {
  std::vector<Referent> named = question.avoid;
  if (!question.is_study())
    named.insert(named.end(), {{question.inquiry.source}, {question.inquiry.target}});
  for (const auto& [name, is_secret] : named) {
    if (!is_secret && !asks_not_to_be_shown(session, name)) continue;
    const std::string id = name.starts_with("id:") ? name.substr(3) : name;
    for (const std::string& form : {excerpt(name), name, id}) {
      if (!form.empty()) message = replaced(std::move(message), form, "(an unnamed person)");
    }
  }
  return message;
}

/// Makes the calls of one attempt, and adds up their requests and their endings.
class AttemptRun {
 public:
  AttemptRun(Session& session, const Question& question, const Attempt& attempt)
      : session_(session), question_(question), attempt_(attempt) {}

  void run() {
    if (attempt_.retries_api) session_.open();
    std::optional<Findings> found = question_.is_study() ? study() : path();
    if (!found) return;
    publish(*found);
    const auto complete = [&](const People& people, std::span<const Node> nodes) {
      return found->completed = complete_profiles(people, nodes);
    };
    if (question_.kind == Question::Kind::script_path) {
      std::vector<Node> unchecked = nodes_named_in(*found->path());
      std::erase_if(unchecked, [&](Node node) { return found->person(node).discreet.has_value(); });
      if (!unchecked.empty()) complete(found->path()->people, unchecked);
    } else {
      found->report({.complete_profiles = complete, .figure_use = FigureUse::wide_page});
    }
    publish(std::move(*found));
  }

  /// Returns how the calls so far have ended.
  AttemptEnd end() const {
    AttemptEnd ended = end_;
    ended.requests = std::max(end_.requests, reported_requests_);
    return ended;
  }

 private:
  CallOptions limits() {
    const auto report = [this](Activity activity) {
      reported_requests_ = activity.spend.requests += end_.requests;
      attempt_.on_activity(activity);
    };
    return {.budget = attempt_.budget - std::min(attempt_.budget, end_.requests),
            .cancel = attempt_.cancel,
            .edges = question_.edges,
            .on_activity = report};
  }

  /// Returns the limits of a call that reads the store alone, after the attempt was cut short.
  CallOptions store_only_limits() const { return {.budget = 0, .edges = question_.edges}; }

  Avoidance avoidance() const {
    Avoidance avoid;
    for (const Referent& avoided : question_.avoid) avoid.names.push_back(avoided.name);
    return avoid;
  }

  std::optional<Findings> path() {
    PathCall call{.limits = limits(),
                  .all_paths = question_.all_paths,
                  .max_paths = max_listed_paths,
                  .avoid = avoidance()};
    PathResult result = session_.path(question_.inquiry, call);
    note(result.summary);
    if (!result.answered && question_.kind == Question::Kind::path) {
      // A call that is cut short has no answer, but the store has its best path and its bound.
      call.limits = store_only_limits();
      result = session_.path(question_.inquiry, call);
    }
    if (!result.answered) return std::nullopt;
    return Findings{std::move(*result.answered)};
  }

  std::optional<Findings> study() {
    StudyCall call = question_.study;
    call.limits = limits();
    call.avoid = avoidance();
    for (const auto& upload : question_.uploads)
      call.groups.insert(call.groups.end(), upload->groups.begin(), upload->groups.end());
    const auto on_estimate = [this](const auto& so_far) { publish({so_far}); };
    Findings found;
    if (question_.kind == Question::Kind::separation) {
      found.result = session_.separation({std::move(call), on_estimate});
    } else {
      found.result = session_.brokers({std::move(call), question_.top, on_estimate});
    }
    note(found.study()->summary);
    if (!found.study()->circumstances) return std::nullopt;
    return found;
  }

  People complete_profiles(const People& people, std::span<const Node> nodes) {
    if (end_.kind != AttemptEnd::Kind::done && end_.kind != AttemptEnd::Kind::out_of_budget)
      return session_.complete_profiles(people, nodes, store_only_limits()).people;
    ProfilesResult profiles = session_.complete_profiles(people, nodes, limits());
    note(profiles.summary);
    return std::move(profiles.people);
  }

  void publish(Findings found) const {
    attempt_.on_findings(std::make_shared<const Findings>(std::move(found)));
  }

  void note(const Summary& summary) {
    using Kind = AttemptEnd::Kind;
    const Ending& ending = summary.ending;
    end_.requests += summary.spend.requests;
    if (ending.outcome == Outcome::api_failed) {
      end_.kind = Kind::api_failed;
      end_.details = ending.message;
      end_.message = ending.stop == Stop::refused
                         ? "The service refused the credentials or the request."
                         : "The service cannot be reached, or keeps failing.";
      end_.message += " What was fetched is kept.";
      if (!ending.message.empty()) end_.message += " The terminal of wormpath serve says more.";
    } else if (ending.stop == Stop::interrupted) {
      end_.kind = Kind::interrupted;
    } else if (ending.stop == Stop::budget) {
      end_.kind = Kind::out_of_budget;
    }
  }

  Session& session_;
  const Question& question_;
  const Attempt& attempt_;
  AttemptEnd end_;
  /// The requests of the latest activity, which include those of a call that has thrown.
  std::uint64_t reported_requests_ = 0;
};

}  // namespace

AttemptEnd make_attempt(Session& session, const Question& question, const Attempt& attempt) {
  AttemptRun run(session, question, attempt);
  try {
    run.run();
    return run.end();
  } catch (const std::exception& thrown) {
    const std::uint64_t requests = run.end().requests;
    // Other kinds of error are no fault of the question, and their messages may name files.
    const auto* error = dynamic_cast<const Error*>(&thrown);
    if (error != nullptr && error->kind() == ErrorKind::usage) {
      return {AttemptEnd::Kind::bad_input, requests,
              as_sentence(without_secrets(error->worded(spell_for_page), question, session))};
    }
    return {AttemptEnd::Kind::server_failed, requests, server_failure, thrown.what()};
  }
}

}  // namespace wormpath::web
