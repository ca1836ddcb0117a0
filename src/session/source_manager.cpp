#include "session/source_manager.hpp"

#include <algorithm>
#include <type_traits>
#include <utility>

namespace wormpath {
namespace {

/// Calls `use` with the ApiOptions, GraphOptions or FunctionOptions of a source. They have several
/// members in common, such as `budget`, `offline` and `on_notice`.
template <class Options, class Use>
auto with_common_options(Options& options, const Use& use) {
  return std::visit(
      [&](auto& kind) {
        if constexpr (requires { kind.options; }) {
          return use(kind.options);
        } else {
          return use(kind);
        }
      },
      options);
}

}  // namespace

SourceManager::SourceManager(const SessionOptions& options, const Notifier& notifier,
                             ActivityTracker& activity, std::function<bool()> interrupted)
    : options_(options),
      notifier_(notifier),
      activity_(activity),
      interrupted_(std::move(interrupted)) {
  std::visit([](const auto& kind) { read_rates(kind.rates); }, options.source);
}

OpenSource& SourceManager::open() {
  if (source_) return *source_;
  OpenSource& source = source_.emplace(connected_options(), network_options(), options_.spell);
  has_been_open_ = true;
  reader_.attach(source.make_reader(), source.abilities(circumstances_of(source)));
  activity_.reset();
  activity_.set_quota([this, rates = source.rates()](double requests, double wait_seconds) {
    return std::max(wait_seconds + seconds_under(rates, requests), announced_seconds_for(requests));
  });
  if (options_.on_open) options_.on_open();
  return source;
}

OpenSource SourceManager::open_offline() {
  SourceOptions options = connected_options();
  with_common_options(options, [](auto& common) { common.offline = true; });
  return {options, network_options(), options_.spell};
}

void SourceManager::close() {
  spent_earlier_ = spend();
  reader_.detach();
  source_.reset();
}

Circumstances SourceManager::circumstances_of(OpenSource& source) const {
  Circumstances how = source.circumstances();
  how.traits.offline = is_offline();
  how.lifetime = options_.lifetime;
  how.has_named_store = !store_path().empty();
  return how;
}

Spend SourceManager::spend() const {
  return source_ ? spend_sum(spent_earlier_, source_->spend()) : spent_earlier_;
}

std::uint64_t SourceManager::budget() const {
  return with_common_options(options_.source, [](const auto& common) { return common.budget; });
}

bool SourceManager::is_offline() const {
  return with_common_options(options_.source, [](const auto& common) { return common.offline; });
}

std::string SourceManager::store_path() const {
  return with_common_options(options_.source, [](const auto& common) { return common.store; });
}

std::optional<std::chrono::milliseconds> SourceManager::max_age() const {
  return with_common_options(options_.source,
                             [](const auto& common) -> std::optional<std::chrono::milliseconds> {
                               if constexpr (requires { common.max_age; }) return common.max_age;
                               return std::nullopt;
                             });
}

void SourceManager::limit_spend(std::uint64_t total) {
  total = std::min(total, budget());
  if (source_) source_->set_budget(total == unlimited ? total : total - spent_earlier_.requests);
}

double SourceManager::announced_seconds_for(double requests) {
  const HttpOracle* api = source_ ? source_->api() : nullptr;
  return api != nullptr ? api->announced_seconds_for(requests) : 0;
}

SourceOptions SourceManager::connected_options() {
  SourceOptions options = options_.source;
  with_common_options(options, [&](auto& common) {
    constexpr bool is_graph = std::is_same_v<decltype(common), GraphOptions&>;
    if (common.budget != unlimited) common.budget -= spent_earlier_.requests;
    common.on_notice = [this](const std::string& text) {
      notifier_.notice(notifier_.respell(text));
    };
    common.on_warning = nullptr;
    if (options_.on_warning)
      common.on_warning = [this](const std::string& text) {
        notifier_.warn(notifier_.respell(text));
      };
    common.on_progress = [this](const Progress& progress) {
      using Work = ActivityTracker::Work;
      activity_.report_progress(progress, is_graph ? Work::requested : Work::maintenance);
      if (interrupted_()) throw OpeningInterrupted();
    };
    if constexpr (!is_graph) {
      common.interrupted = interrupted_;
      // A wait that the server has asked of this session must survive a reopening.
      if (has_been_open_) common.clear_wait = false;
      common.on_activity = [this](const Spend& spend, std::chrono::milliseconds quota_wait) {
        activity_.report_spend(spend_sum(spent_earlier_, spend), quota_wait);
      };
    }
  });
  return options;
}

NetworkOptions SourceManager::network_options() {
  return {
      .random_seed = options_.random_seed,
      .index_memory_limit = options_.index_memory_limit,
      .on_progress =
          [this](const Progress& progress) {
            activity_.report_progress(progress);
            if (observer_) observer_(progress);
          },
      .on_notice = [this](const std::string& text) { notifier_.notice(notifier_.respell(text)); },
      .interrupted = interrupted_,
      .on_search =
          [this](std::span<const Node> path, std::uint32_t lower_bound) {
            if (!reports_searches_ || !source_) return;
            std::vector<Person> people;
            for (const Node node : path) people.push_back(source_->people().read(node));
            activity_.report_search(std::move(people), lower_bound);
          },
      .cache_memory = options_.cache_memory};
}

}  // namespace wormpath
