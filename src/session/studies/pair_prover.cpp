#include "session/studies/pair_prover.hpp"

#include <algorithm>
#include <vector>

#include "base/stop.hpp"
#include "session/recorded_ids.hpp"

namespace wormpath {
namespace {

bool has_unidentified_end(const SampledPair& each) {
  return std::max(each.pair.source, each.pair.target) >= first_unidentified_node;
}

}  // namespace

Router& PairProver::router() {
  return call_.source().router(
      {.method = Method::exact, .all_paths = kind_ == StudyKind::brokers, .max_paths = 1});
}

Inquiry PairProver::inquiry_for(const StudiedPair& pair) {
  Source& oracle = call_.source().oracle();
  const RecordedIds ends{{oracle.id(pair.source), oracle.id(pair.target)}};
  const std::vector<std::string> texts = texts_to_look_up(call_, ends.ids, ends);
  return {texts[0], texts[1]};
}

SampledPair PairProver::with_result(SampledPair pair, const Answer& answer) const {
  StudiedPair& result = pair.pair;
  // Two names turn out to be one node if the service merges them during the study.
  const bool is_one_node = answer.path.size() == 1;
  result.length = static_cast<std::uint32_t>(answer.length());
  result.status = is_one_node         ? Status::not_found
                  : result.length > 0 ? Status::found
                                      : answer.status;
  result.lower_bound = std::max(answer.lower_bound, 1U);
  const bool has_all_paths = kind_ != StudyKind::brokers || (answer.all && answer.all->complete);
  result.proven =
      answer.status == Status::no_path || (result.length == result.lower_bound && has_all_paths);
  return pair;
}

Stop PairProver::prove(std::span<const SampledPair> pairs, const Sink& sink) {
  std::vector<Inquiry> inquiries;
  for (const SampledPair& each : pairs) {
    if (!has_unidentified_end(each)) inquiries.push_back(inquiry_for(each.pair));
  }
  std::size_t next = 0;
  const auto deliver = [&](const Answer& answer) {
    sink(with_result(pairs[next++], answer), answer);
  };
  const auto deliver_unidentified = [&] {
    while (next < pairs.size() && has_unidentified_end(pairs[next])) deliver({});
  };

  Stop stop = Stop::none;
  HttpOracle* api = call_.source().api();
  Router& searcher = router();
  const double seconds_before = searcher.route_seconds();
  deliver_unidentified();
  const BatchReport report =
      searcher.route_batch(inquiries, [&](std::size_t, const Answer& answer) {
        if (stop != Stop::none) return;
        if (api != nullptr)
          api->record_inquiry(++call_.session.inquiries_answered, answer.requests);
        call_.note_fact_date(answer.as_of);
        call_.note_fact_date(answer.newest_fact);
        if (!with_result(pairs[next], answer).pair.proven) stop = answer.stop;
        deliver(answer);
        if (stop == Stop::none) deliver_unidentified();
      });
  call_.summary.route_seconds += searcher.route_seconds() - seconds_before;
  // The router gives no answer for the pair that an interruption or a failure cut off.
  if (stop == Stop::none && next < pairs.size()) deliver({.stop = report.stop});
  return ends_run(report.stop) ? report.stop : stop;
}

Answer PairProver::recall(const StudiedPair& pair) {
  const Inquiry inquiry = inquiry_for(pair);
  Answer recalled;
  router().route_batch({&inquiry, 1}, [&](std::size_t, const Answer& answer) { recalled = answer; },
                       {.budget = 0});
  return recalled;
}

}  // namespace wormpath
