#include "session/forecasts.hpp"

#include <fmt/format.h>

#include <cmath>

#include "routing/planning/projection.hpp"
#include "wormpath/facts.hpp"
#include "wormpath/text.hpp"

namespace wormpath {

BatchForecast::BatchForecast(Call& call, const PathCall& options, std::size_t pairs)
    : call_(call),
      options_(options),
      pairs_(pairs),
      is_pending_(!call.requests_left() && !call.is_offline()) {}

void BatchForecast::add(const Answer& answer) {
  if (!is_pending_) return;
  ++answered_;
  spent_ += answer.requests;
  // On a slow API, a rougher forecast that comes soon is worth more than a better one later.
  const bool is_sample_ready = answered_ >= 50 || (answered_ >= 5 && elapsed_.seconds() > 20);
  if (!is_sample_ready || spent_ < 50) return;
  is_pending_ = false;
  FactSource* facts = call_.source().oracle().facts();
  const SearchKind search =
      facts != nullptr && facts->steps() != nullptr ? SearchKind::steps : SearchKind::whole_lists;
  const double requests = static_cast<double>(spent_) * cost_growth(search, answered_, pairs_);
  if (pairs_ >= 4 * answered_ && requests >= 1000) announce(requests);
}

void BatchForecast::announce(double requests) const {
  const auto rounded = [](double number) {
    return static_cast<std::uint64_t>(std::llround(number / 100)) * 100;
  };
  const Notifier& notifier = call_.notifier;
  const std::vector<Rate>& rates = call_.source().rates();
  const double hours = seconds_under(rates, requests) / 3600;
  notifier.notice(
      fmt::format("Projected from the first {} pairs: roughly {} requests for all {}{}.", answered_,
                  with_commas(rounded(requests)), with_commas(pairs_),
                  rates.empty()  ? ""
                  : hours >= 0.1 ? fmt::format(", {:.1f} hours at the current quota", hours)
                                 : ", under 0.1 hours at the current quota"));
  const bool proves_paths = options_.method == Method::exact ||
                            (options_.method == Method::automatic && options_.core.size.empty());
  notifier.notice(fmt::format(
      "For less: {} auto {} {} plans that spend for near-shortest paths{}. Stopping now loses "
      "nothing.",
      notifier.option("method"), notifier.option("budget"), rounded(requests / 2),
      proves_paths && !options_.max_error
          ? fmt::format("; {} 1 saves about a third", notifier.option("max_error"))
          : ""));
}

void announce_layer(Call& call, const AroundOptions::Forecast& layer, std::uint32_t hops) {
  constexpr std::uint64_t min_requests_to_announce = 50;
  if (layer.requests < min_requests_to_announce || call.is_offline()) return;
  const double seconds = seconds_under(call.source().rates(), static_cast<double>(layer.requests));
  call.notifier.notice(fmt::format(
      "Next: the lists of {} at {}, for roughly {}{}. {}{}Stopping loses nothing.",
      counted(layer.nodes, "node"), counted(layer.hop, "hop"), counted(layer.requests, "request"),
      seconds >= 1 ? fmt::format(" and at least {} at the current quota", readable_time(seconds))
                   : "",
      layer.hop < hops ? "Each further hop will cost many times more. " : "These add only edges. ",
      call.requests_left() ? "" : call.notifier.option("budget") + " N sets a limit. "));
}

}  // namespace wormpath
