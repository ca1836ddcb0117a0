// Each call of a Session is handed to the Runner, together with the function that does its work.
#include "wormpath/session.hpp"

#include <tuple>
#include <utility>

#include "oracle/names/name_searcher.hpp"
#include "session/batches.hpp"
#include "session/core_growth.hpp"
#include "session/experiment_setup.hpp"
#include "session/limits.hpp"
#include "session/person_calls.hpp"
#include "session/probe.hpp"
#include "session/recorded_ids.hpp"
#include "session/session_runner.hpp"
#include "session/store_calls.hpp"
#include "session/studies/study_calls.hpp"
#include "session/subgraphs.hpp"

namespace wormpath {
namespace {

/// Answers a batch whose pairs all have the end `common`, which the command names even if there is
/// no pair.
void answer_batch_around(Call& call, const std::string& common, std::span<const Inquiry> inquiries,
                         const BatchCall& options, BatchResult& result) {
  call.provenance.note_name(common);
  answer_batch(call, inquiries, options, result);
}

}  // namespace

/// Runs `work(call, arguments..., result)` as one call, and puts its summary into the result.
template <class Result, class Work, class... Arguments>
Result Session::run(const CallOptions& limits, Work work, const Arguments&... arguments) {
  Result result;
  result.summary = runner_->run(limits, [&](Call& call) { work(call, arguments..., result); });
  return result;
}

Session::Session(SessionOptions options) : runner_(std::make_unique<Runner>(std::move(options))) {}

Session::~Session() {
  if (runner_->belongs_to_parent()) std::ignore = runner_.release();
}

std::optional<OracleTraits> Session::open() {
  std::optional<OracleTraits> traits;
  runner_->run({}, [&](Call& call) {
    close_api_if_failed(call, summary().ending.outcome);
    traits = call.source().oracle().traits();
  });
  return traits;
}

PathResult Session::path(const Inquiry& inquiry, const PathCall& call) {
  return run<PathResult>(call.limits, answer_path, inquiry, call);
}

BatchResult Session::batch(std::span<const Inquiry> inquiries, const BatchCall& call) {
  return run<BatchResult>(call.routing.limits, answer_batch, inquiries, call);
}

BatchResult Session::paths_from(const std::string& source, std::span<const std::string> targets,
                                const BatchCall& call) {
  check_name_count("from", targets.size());
  std::vector<Inquiry> inquiries;
  for (const std::string& target : targets) inquiries.push_back({source, target});
  return run<BatchResult>(call.routing.limits, answer_batch_around, source, inquiries,
                          with_ids_of_pairs(call, ListedEnd::target));
}

BatchResult Session::paths_to(const std::string& target, std::span<const std::string> sources,
                              const BatchCall& call) {
  check_name_count("to", sources.size());
  std::vector<Inquiry> inquiries;
  for (const std::string& source : sources) inquiries.push_back({source, target});
  return run<BatchResult>(call.routing.limits, answer_batch_around, target, inquiries,
                          with_ids_of_pairs(call, ListedEnd::source));
}

BatchResult Session::among(std::span<const std::string> names, const BatchCall& call) {
  return run<BatchResult>(call.routing.limits, answer_among, names, call);
}

NeighborhoodResult Session::around(const std::string& center, const AroundCall& call) {
  return run<NeighborhoodResult>(call.limits, fetch_neighborhood, center, call);
}

SeparationResult Session::separation(const SeparationCall& call) {
  return run<SeparationResult>(call.study.limits, study_separation, call);
}

BrokersResult Session::brokers(const BrokersCall& call) {
  return run<BrokersResult>(call.study.limits, study_brokers, call);
}

CoreResult Session::grow_core(const CoreCall& call) {
  return run<CoreResult>(call.limits, grow_core_and_index, call);
}

DroppedCore Session::drop_core() {
  return run<DroppedCore>({}, drop_saved_core);
}

IndexResult Session::build_index(const CallOptions& limits) {
  return run<IndexResult>(
      limits, [](Call& call, IndexResult& result) { result.index = build_core_index(call); });
}

GraphResult Session::known_graph(const GraphCall& call) {
  return run<GraphResult>(call.limits, read_known_graph, call);
}

StatusResult Session::status(const StatusCall& call) {
  return run<StatusResult>({}, read_session_status, call);
}

ProfilesResult Session::complete_profiles(const People& people, std::span<const Node> nodes,
                                          const CallOptions& limits) {
  ProfilesResult result{people};
  if (runner_->is_closed()) return result;
  result.summary = runner_->run(
      limits, [&](Call& call) { fetch_missing_profiles(call, nodes, result.people); },
      Runner::Role::supplement);
  return result;
}

SourceAbilities Session::abilities() {
  SourceAbilities result;
  const auto describe = [&](SourceReader& reader, const SourceAbilities& abilities) {
    result = abilities;
    result.edges = reader.edge_choices();
  };
  runner_->read(describe, Runner::Reading::description);
  return result;
}

std::vector<Person> Session::complete_name(const std::string& text, std::size_t limit) {
  std::vector<Person> people;
  runner_->read(
      [&](SourceReader& reader, const SourceAbilities&) { people = reader.complete(text, limit); });
  return people;
}

NameSearchResult Session::search_names(const std::string& text, std::size_t limit,
                                       const CallOptions& limits) {
  using Service = NameSearchResult::Service;
  NameSearchResult result;
  const std::optional<std::string> searched = text_to_search_for(text);
  runner_->read([&](SourceReader& reader, const SourceAbilities& abilities) {
    if (!searched) return;
    if (abilities.circumstances.traits.offline) result.service = Service::not_allowed;
    if (abilities.searches_names) result.service = Service::busy;
    if (reader.has_search_reply(*searched)) result.service = Service::answered;
  });
  if (searched && result.service == Service::busy) {
    const auto search = [&](Call& call) {
      result.service = call.source().api()->searcher().search(*searched);
    };
    result.requests = runner_->run(limits, search, Runner::Role::background).spend.requests;
  }
  result.people = complete_name(text, limit);
  return result;
}

PersonResult Session::person(const std::string& name, const CallOptions& limits) {
  SourceReader::Found found;
  const bool was_read = runner_->read(
      [&](SourceReader& reader, const SourceAbilities&) { found = reader.find(name); });
  PersonResult result{std::move(found.person)};
  if (found.is_final) {
    if (!result.person) result.summary.ending.outcome = Outcome::no_path;
  } else if (was_read && limits.budget == 0U) {
    result.summary.ending = {Outcome::unfinished, Stop::budget, "The store does not hold enough"};
  } else {
    result.summary = runner_->run(
        limits, [&](Call& call) { fetch_person(call, name, result); }, Runner::Role::supplement);
  }
  return result;
}

Remaining Session::remaining() {
  return runner_->remaining();
}

ForgetResult Session::forget(const std::string& name) {
  return run<ForgetResult>({}, forget_person, name);
}

ProbeResult Session::probe(const std::string& name, const ProbeCall& call) {
  return run<ProbeResult>(call.limits, probe_api, name, call);
}

ExperimentResult Session::experiment(const ExperimentCall& call) {
  return run<ExperimentResult>({.cancel = call.cancel}, conduct_experiment, call);
}

Activity Session::activity() const {
  return runner_->activity();
}

Summary Session::summary() const {
  return runner_->summary();
}

void Session::release_store_locks() {
  runner_->release_store_locks();
}

Ending Session::close() {
  return runner_->close();
}

}  // namespace wormpath
