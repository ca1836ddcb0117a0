#include "session/answering.hpp"

#include <fmt/format.h>

#include <array>

#include "base/stop.hpp"
#include "graph/near_miss.hpp"
#include "session/avoided_nodes.hpp"
#include "session/core_growth.hpp"
#include "session/name_queue.hpp"
#include "session/partial_lists.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// Whether the options leave it to the budget how far each path is proven.
bool leaves_proof_to_budget(const PathCall& options) {
  return options.method == Method::automatic && !options.max_error;
}

/// Makes a result of each of the router's answers, with everything but its people.
class ResultMaker {
 public:
  ResultMaker(Call& call, const PathCall& options)
      : call_(call),
        source_(call.source()),
        watches_budget_(leaves_proof_to_budget(options) && call.requests_left()),
        circumstances_(std::make_shared<const Circumstances>(circumstances_of(call, options))) {}

  InquiryResult make(const Inquiry& inquiry, const Answer& answer) {
    if (watches_budget_ && call_.requests_left() == 0U) note_budget_spent();
    InquiryResult result{inquiry, answer, ends_of(inquiry, answer), {}, circumstances_};
    if (!answer.refusal.empty()) result.answer.refusal = call_.notifier.respell(answer.refusal);
    if (const PartialCause cause = cause_of_obstacle(source_, result);
        cause != PartialCause::unknown) {
      Circumstances with_cause = *circumstances_;
      with_cause.partial_cause = cause;
      result.circumstances = std::make_shared<const Circumstances>(std::move(with_cause));
    }
    return result;
  }

 private:
  void note_budget_spent() {
    Circumstances changed = *circumstances_;
    changed.proof_was_too_dear = true;
    circumstances_ = std::make_shared<const Circumstances>(std::move(changed));
    watches_budget_ = false;
  }

  std::array<std::optional<Node>, 2> ends_of(const Inquiry& inquiry, const Answer& answer) {
    if (!answer.path.empty()) return {answer.path.front(), answer.path.back()};
    const std::array names{inquiry.source, inquiry.target};
    const std::vector<Resolved> ends = source_.oracle().resolve({.names = names, .allowance = 0});
    return {ends[0].node, ends[1].node};
  }

  Call& call_;
  OpenSource& source_;
  bool watches_budget_;
  std::shared_ptr<const Circumstances> circumstances_;
};

/// Gives notices about the first few names that were refused, or that nearly match an id of a
/// graph.
class NameAdvice {
 public:
  NameAdvice(Call& call, Asking asking) : call_(call), asking_(asking) {}

  void consider(const InquiryResult& result) {
    constexpr int max_notices_of_a_kind = 10;
    const Answer& answer = result.answer;
    // A single path throws its refusal as an error instead.
    if (!answer.refusal.empty() && asking_ == Asking::batch && ++refusals_ <= max_notices_of_a_kind)
      call_.notifier.notice(answer.refusal + ".");
    if (answer.status == Status::not_found && ++misses_ <= max_notices_of_a_kind)
      suggest(answer.source_missing ? result.inquiry.source : result.inquiry.target);
    if (const Graph* graph = call_.source().graph())
      call_.source().similar_id_hints().consider(*graph, result.inquiry, answer, call_.notifier);
  }

 private:
  void suggest(const std::string& typed) {
    const Graph* graph = call_.source().graph();
    if (graph == nullptr || !call_.notifier.wants_notices()) return;
    if (const auto similar = near_miss(*graph, typed)) {
      call_.notifier.notice(
          fmt::format("The graph has no {}; did you mean {}?", excerpt(typed), excerpt(*similar)));
    }
  }

  Call& call_;
  Asking asking_;
  int refusals_ = 0;
  int misses_ = 0;
};

/// Tells an API which names the job is about, so that it can try them if many others are not found.
/// Deleted accounts may be bunched together, so the sample is spread over the whole job.
void announce_names(Call& call, std::span<const Inquiry> inquiries) {
  constexpr std::size_t finest_division = 16;
  HttpOracle* api = call.source().api();
  if (api == nullptr || inquiries.empty()) return;
  std::vector<std::string> sample{inquiries.back().target, inquiries.back().source};
  for (std::size_t parts = 2; parts <= finest_division; parts *= 2) {
    for (std::size_t part = 1; part < parts; part += 2) {
      const Inquiry& inquiry = inquiries[inquiries.size() * part / parts];
      sample.insert(sample.end(), {inquiry.target, inquiry.source});
    }
  }
  api->resolve({.allowance = 0, .upcoming = sample});
}

/// Grows the core if one was asked for, and returns the method to route by.
Method prepare_core(Call& call, std::span<const Inquiry> inquiries, const PathCall& options) {
  if (inquiries.empty()) return Method::exact;
  // The router refuses these methods on directed edges, so a core for them would waste requests.
  const bool needs_undirected =
      options.method != Method::automatic && options.method != Method::exact;
  if (needs_undirected && call.source().oracle().traits().directed) return options.method;
  const std::optional<CoreReport> core = grow_core_first(call, options.core, inquiries);
  if (!core) return options.method;
  if (core->requests > 0 && !ends_run(core->stop)) {
    call.notifier.notice(fmt::format("Core: {}, {} in the outer ring, for {}.",
                                     counted(core->inner, "node"), with_commas(core->outer),
                                     counted(core->requests, "request")));
  }
  // The core is empty if no source could be its seed, or if there was no request left for one.
  return core->inner == 0 ? Method::exact : options.method;
}

const char* word_for_method(Method method) {
  return std::array{"auto", "exact", "e", "h", "m"}[static_cast<std::size_t>(method)];
}

/// Enters a call's options in its provenance. A command can name the ends of the first pair only.
void record_options(Call& call, std::span<const Inquiry> inquiries, const PathCall& options) {
  call.provenance.set_method(word_for_method(options.method));
  call.provenance.note_name(options.core.seed);
  if (inquiries.empty()) return;
  call.provenance.note_name(inquiries.front().source);
  call.provenance.note_name(inquiries.front().target);
  call.provenance.set_random_seed(call.source().network().random_seed());
}

void route_inquiries(Call& call, std::span<const Inquiry> inquiries, const RouteOptions& routing,
                     const BatchOptions& batch, const AnswerSink& deliver) {
  Router& router = call.source().router(routing);
  const double seconds_before = router.route_seconds();
  NameQueue queue(call.source(), deliver);
  const BatchReport report = router.route_batch(
      inquiries, [&](std::size_t index, const Answer& answer) { queue.add(index, answer); }, batch);
  queue.flush();
  call.summary.route_seconds = router.route_seconds() - seconds_before;
  call.summary.audit = report.audit;
  call.note_stop(report.stop);
}

}  // namespace

void check_path_options(const Call& call, const PathCall& options) {
  check_core_request(call, options.core);
  const bool is_exact = (options.method == Method::automatic || options.method == Method::exact) &&
                        options.max_error.value_or(0) == 0;
  if (options.all_paths && !is_exact) {
    throw Error(ErrorKind::usage,
                "$(all) takes exact search; leave out $(max_error), and $(method) e, h or m");
  }
}

Circumstances circumstances_of(Call& call, const PathCall& options) {
  Circumstances circumstances = call.circumstances();
  circumstances.avoids = !options.avoid.empty();
  circumstances.all_paths = options.all_paths;
  circumstances.has_max_error = options.max_error.has_value();
  call.provenance.look_up_names(call.source());
  circumstances.provenance =
      std::make_shared<const Provenance>(call.provenance.provenance(&call.source()));
  return circumstances;
}

void describe_people(OpenSource& source, std::span<InquiryResult> results) {
  std::vector<Node> nodes;
  for (const auto& [inquiry, answer, ends, people, circumstances] : results) {
    append_shown_nodes(answer, nodes);
    for (std::size_t i = 0; answer.all && i < answer.all->waypoints.size(); ++i)
      nodes.push_back(answer.all->waypoints[i].node);
    if (answer.obstacle_list) nodes.push_back(answer.obstacle_list->node);
    for (const std::optional<Node>& end : ends) {
      if (end && answer.path.empty()) nodes.push_back(*end);
    }
  }
  const People people = source.people().describe(nodes);
  for (InquiryResult& result : results) result.people = people;
}

void answer_inquiries(Call& call, std::span<const Inquiry> inquiries, const PathCall& options,
                      Asking asking, const ResultSink& sink) {
  AvoidedNodes avoided(call, options.avoid);
  record_options(call, inquiries, options);
  announce_names(call, inquiries);
  const Method method = prepare_core(call, inquiries, options);
  call.provenance.set_method(word_for_method(method));
  if (ends_run(call.summary.ending.stop)) return;
  std::vector<std::string> unavoidable;
  if (asking == Asking::one_path) unavoidable = {inquiries[0].source, inquiries[0].target};
  const Stop avoiding_stop = avoided.apply(unavoidable);
  if (ends_run(avoiding_stop)) return;

  HttpOracle* api = call.source().api();
  ResultMaker results(call, options);
  NameAdvice advice(call, asking);
  const AnswerSink deliver = [&](std::size_t index, const Answer& answer) {
    InquiryResult result = results.make(inquiries[index], answer);
    if (api != nullptr) api->record_inquiry(++call.session.inquiries_answered, answer.requests);
    if (answer.all && !answer.all->complete && answer.stop != Stop::none)
      call.set_outcome(Outcome::unfinished);
    call.note_fact_dates({answer.as_of, answer.newest_fact});
    advice.consider(result);
    sink(index, result);
  };
  if (avoiding_stop != Stop::none) {
    for (std::size_t index = 0; index < inquiries.size(); ++index)
      deliver(index, {.stop = avoiding_stop});
    return;
  }

  const bool is_planned = asking == Asking::batch && method == Method::automatic &&
                          !options.max_error && !call.is_offline();
  call.session.sources.report_searches(asking == Asking::one_path);
  route_inquiries(call, inquiries,
                  {.method = method,
                   .max_error = options.max_error,
                   .all_paths = options.all_paths,
                   .max_paths = options.max_paths},
                  {is_planned ? call.requests_left() : std::nullopt, options.audit}, deliver);
  call.report_fact_age();
}

}  // namespace wormpath
