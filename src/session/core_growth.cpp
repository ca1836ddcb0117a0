#include "session/core_growth.hpp"

#include <fmt/format.h>

#include "measures/amount.hpp"
#include "oracle/cache/list_dates.hpp"
#include "session/forecasts.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

Amount size_of(const CoreRequest& request) {
  return parse_amount(request.size, "core_size");
}

/// Returns the options for Network::grow_core, with a size in percent converted to nodes.
CoreOptions core_options_for(Call& call, const CoreRequest& request) {
  const std::optional<std::uint64_t> known = call.source().oracle().traits().node_count;
  const std::uint64_t nodes = request.node_count.value_or(known.value_or(0));
  return {size_of(request).of(nodes), request.seed};
}

CoreReport grow_timed(Call& call, const CoreOptions& options) {
  const Stopwatch watch;
  CoreForecast forecast(call, options.size);
  const CoreReport core = call.source().network().grow_core(options);
  call.summary.core_seconds += watch.seconds();
  return core;
}

/// Enters a core in the call's summary, and tells of anything unusual about it.
void record_core(Call& call, const CoreReport& core, std::size_t wanted_size) {
  call.summary.core = core;
  call.provenance.set_random_seed(call.source().network().random_seed());
  call.note_stop(core.stop);
  if (core.seed_failed) call.note_failure("the API keeps failing on the seed");
  if (core.stop != Stop::none) call.set_outcome(Outcome::unfinished);
  const bool is_directed = call.source().oracle().traits().directed;
  if (core.exhausted) {
    call.notifier.notice(fmt::format(
        "{} ran out: the core has {} of the {} nodes asked for. "
        "For a larger one, start from another {}.",
        is_directed ? "The nodes that the seed leads to" : "The seed's component",
        with_commas(core.inner), with_commas(wanted_size), call.notifier.option("seed")));
  }
  // No path is routed through a directed core, so it cannot lengthen any.
  if (!core.useful && !is_directed) {
    call.notifier.notice(fmt::format(
        "Found no useful core: this network has no hubs, as with roads. Paths stay valid, but a "
        "core saves nothing here and can lengthen them; drop the core, or use {} exact.",
        call.notifier.option("method")));
  }
}

/// Grows a core from the first source that exists, shows its list and does not keep failing.
std::optional<CoreReport> grow_from_any_source(Call& call, CoreOptions options,
                                               std::span<const Inquiry> inquiries) {
  for (const Inquiry& inquiry : inquiries) {
    options.seed = inquiry.source;
    try {
      const CoreReport core = grow_timed(call, options);
      if (!core.seed_failed) return core;
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::seed) throw;
    }
  }
  return std::nullopt;
}

}  // namespace

void check_core_request(const Call& call, const CoreRequest& request) {
  if (request.size.empty()) {
    if (!request.seed.empty())
      throw Error(ErrorKind::usage,
                  "$(seed) names where a core starts; say how large with $(core_size)");
  } else if (size_of(request).percent &&
             !std::holds_alternative<GraphSource>(call.session.options.source) &&
             !request.node_count) {
    throw Error(ErrorKind::usage, "node_count",
                "an API does not tell how many nodes it has; give $(core_size) as a number of "
                "nodes, or add $(node_count) N");
  }
}

std::optional<CoreReport> grow_core_first(Call& call, const CoreRequest& request,
                                          std::span<const Inquiry> inquiries) {
  if (request.size.empty()) return std::nullopt;
  CoreOptions options = core_options_for(call, request);
  options.count_outer_ring = false;
  const bool needs_seed =
      !inquiries.empty() && request.seed.empty() && call.source().network().core_size() == 0;
  const std::optional<CoreReport> core =
      needs_seed ? grow_from_any_source(call, options, inquiries) : grow_timed(call, options);
  if (core) record_core(call, *core, options.size);
  return core.value_or(CoreReport{});
}

void grow_core_and_index(Call& call, const CoreCall& options, CoreResult& result) {
  if (options.core.size.empty())
    throw Error(ErrorKind::usage, "say how large the core is to be, as in $(core_size) 2000");
  check_core_request(call, options.core);
  const CoreOptions core_options = core_options_for(call, options.core);
  // Directed edges have no index, so this throws before the core has cost any request.
  if (options.build_index && call.source().oracle().traits().directed) build_core_index(call);
  announce_core(call, core_options.size);
  result.core = grow_timed(call, core_options);
  record_core(call, result.core, core_options.size);
  Source& oracle = call.source().oracle();
  if (CoreArchive* archive = oracle.archive())
    call.note_fact_dates(dates_of_lists(oracle, archive->load_core().members));
  if (!options.build_index || result.core.stop != Stop::none) return;
  const Stopwatch watch;
  result.index = build_core_index(call);
  result.index_seconds = watch.seconds();
}

void drop_saved_core(Call& call, DroppedCore& result) {
  result.circumstances = call.circumstances();
  result.inner = call.source().network().drop_core();
}

IndexReport build_core_index(Call& call) {
  const IndexReport index = call.source().network().build_index();
  call.note_stop(index.stop);
  if (index.stop != Stop::none) call.set_outcome(Outcome::unfinished);
  return index;
}

}  // namespace wormpath
