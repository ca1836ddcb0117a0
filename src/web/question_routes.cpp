#include "web/question_routes.hpp"

#include <array>
#include <chrono>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "web/stored_person.hpp"
#include "web/views/downloads.hpp"
#include "web/views/next_steps.hpp"
#include "web/views/public_labels.hpp"
#include "web/views/result_json.hpp"
#include "web/views/status_json.hpp"
#include "wormpath/report.hpp"

namespace wormpath::web {
namespace {

/// A request waits this long for a job to settle, so that an answer from the store needs no poll.
constexpr std::chrono::milliseconds time_to_settle(150);

std::string tab_of(const Request& request) {
  constexpr std::size_t max_tab_bytes = 64;
  const std::vector<std::string> values = request.header("X-Tab");
  return values.empty() ? "" : values.front().substr(0, max_tab_bytes);
}

Start read_start(Fields& fields) {
  const std::string word = fields.text("start");
  if (word.empty() || word == "ask") return Start::ask;
  if (word == "show") return Start::show;
  if (word == "continue") return Start::resume;
  throw Refusal(Ground::bad_request, "\"start\" must be ask, show or continue.");
}

/// While a search goes on, its progress is newer than any answer that an earlier attempt left open.
bool has_result_to_show(const JobState& job) {
  if (!job.findings) return false;
  const InquiryResult* path = job.findings->path();
  return path == nullptr || !job.is_active() || path->answer.stop == Stop::none;
}

/// Returns the command line's JSON line, with a placeholder for whoever may not be shown. An end
/// stays as it was typed unless its person is known to ask not to be shown.
std::string line_for_script(const JobState& job) {
  InquiryResult result = *job.findings->path();
  PublicLabels labels(*job.findings);
  result.people = labels.masked(nodes_named_in(result));
  const auto withhold = [&](std::optional<Node> end, std::string& typed) {
    if (end && job.findings->person(*end).discreet == true) typed = labels.label(*end);
  };
  withhold(result.ends[0], result.inquiry.source);
  withhold(result.ends[1], result.inquiry.target);
  result.answer.requests += job.earlier_requests;
  Circumstances how = *result.circumstances;
  how.spell = Error::as_flag;
  // Asking again renews the question's cap, but not the budget of the run.
  how.repeating_is_futile = job.phase == Phase::stopped && job.pause == Pause::run_budget;
  result.circumstances = std::make_shared<const Circumstances>(std::move(how));
  return format_answer(result, Format::jsonl);
}

}  // namespace

std::uint64_t QuestionRoutes::read_cap(Fields& fields) const {
  const bool is_free = !source_.circumstances.traits.remote;
  return fields.whole_number("cap").value_or(is_free ? unlimited : default_cap);
}

Json QuestionRoutes::ask(const Request& request) {
  Fields fields(request);
  Question question = read_question(fields, source_, keys_, uploads_);
  Start how = read_start(fields);
  const std::uint64_t cap = read_cap(fields);
  fields.refuse_others();
  // The requests for a graph are only counted, so they cost nothing unless there is a budget.
  if (how == Start::show && !source_.circumstances.traits.remote && !session_.remaining().budget)
    how = Start::ask;
  const Watch watch = queue_.submit(std::move(question), how, cap, tab_of(request));
  return state_json(queue_.poll(watch, time_to_settle), request);
}

Json QuestionRoutes::poll(const Request& request, const std::string& id) {
  return state_json(queue_.poll({id, tab_of(request)}), request);
}

Json QuestionRoutes::stop(const Request& request, const std::string& id) {
  const Watch watch{id, tab_of(request)};
  queue_.stop(watch);
  return state_json(queue_.poll(watch, time_to_settle), request);
}

Json QuestionRoutes::leave(const Request& request, const std::string& id) {
  queue_.leave({id, tab_of(request)});
  return Json::object();
}

Reply QuestionRoutes::path_for_script(const Request& request) {
  Fields fields(request);
  Question question{.kind = Question::Kind::script_path,
                    .inquiry = {fields.required_text("source"), fields.required_text("target")}};
  const std::uint64_t cap = read_cap(fields);
  fields.refuse_others();
  const Watch watch = queue_.submit(std::move(question), Start::ask, cap, "");
  JobState job;
  do {
    job = queue_.poll(watch, time_to_settle);
  } while (job.is_active() && !request.is_abandoned());
  queue_.release(watch);

  using Kind = AttemptEnd::Kind;
  if (job.is_active() || job.end.kind == Kind::interrupted)
    throw Refusal(Ground::busy, "The search was interrupted. What was fetched is kept.");
  if (job.end.kind == Kind::bad_input) throw Refusal(Ground::bad_request, job.end.message);
  // An answer that the budget left open is from an earlier attempt if the latest one failed.
  if (job.phase == Phase::failed &&
      (!job.findings || job.findings->path()->answer.stop == Stop::budget))
    throw Refusal(job.end.kind == Kind::api_failed ? Ground::api_failed : Ground::internal,
                  job.end.message);
  return {.content_type = content_type_for(".json"), .body = line_for_script(job)};
}

Json QuestionRoutes::state_json(const JobState& job, const Request& request) {
  constexpr std::array phase_words{"queued", "running", "done", "stopped", "failed"};
  const FigureUse use =
      request.parameter("narrow") == "1" ? FigureUse::narrow_page : FigureUse::wide_page;
  const Json avoided = avoided_json(*job.question);
  auto [result, notices] =
      has_result_to_show(job) ? result_view(*job.findings, use, keys_) : ResultView{};
  return {{"id", job.id},
          {"kind", word_for(job.question->kind)},
          {"phase", phase_words[static_cast<std::size_t>(job.phase)]},
          {"requests", job.requests},
          {"cap", job.cap == unlimited ? Json() : Json(job.cap)},
          {"message", null_if_empty(message_of(job))},
          {"progress", job.is_active() ? progress_json(job.activity.value_or(Activity{})) : Json()},
          {"result", std::move(result)},
          {"next", next_steps(job, source_, avoided, keys_)},
          {"notices", notices},
          {"downloads", download_names(job)},
          {"avoided", avoided},
          {"allowance", allowance_json(session_.remaining())}};
}

Json QuestionRoutes::progress_json(const Activity& activity) {
  Json best_path = Json::array();
  for (const Person& person : activity.best_path) best_path.push_back(keys_.describe(person));
  return {{"stage", activity.stage},
          {"done", activity.done},
          {"total", activity.total},
          {"wait_seconds", std::chrono::round<std::chrono::seconds>(activity.quota_wait).count()},
          {"lower_bound", or_null(activity.lower_bound)},
          {"best_path", best_path}};
}

Json QuestionRoutes::avoided_json(const Question& question) {
  Json all = Json::array();
  for (const auto& [name, is_secret] : question.avoid) {
    if (const std::optional<Person> person = stored_person(session_, name)) {
      all.push_back(keys_.describe(*person));
    } else if (is_secret) {
      all.push_back({{"key", keys_.random_key_of(name)},
                     {"label", "unnamed"},
                     {"unnamed", true},
                     {"url", nullptr}});
    } else {
      all.push_back({{"key", name}, {"label", name}, {"unnamed", false}, {"url", nullptr}});
    }
  }
  return all;
}

}  // namespace wormpath::web
