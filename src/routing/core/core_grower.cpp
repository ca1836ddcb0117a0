#include "routing/core/core_grower.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/stopwatch.hpp"
#include "routing/core/core_gen.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

[[noreturn]] void refuse_seed(const std::string& seed, std::string_view why) {
  throw Error(ErrorKind::seed,
              fmt::format("the seed {} {}; choose another with $(seed)", excerpt(seed), why));
}

}  // namespace

CoreGrower::CoreGrower(Gateway& gateway, CoreCache& cache, CoreArchive* archive,
                       const NetworkOptions& options)
    : gateway_(gateway),
      knowledge_(gateway.knowledge()),
      cache_(cache),
      archive_(archive),
      monitor_(options),
      random_seed_(options.random_seed) {
  if (archive_ != nullptr) saved_ = archive_->load_core();
  if (saved_.members.empty()) saved_.random_seed = 1;
  cache_.set_members(saved_.members);
  for (const Node member : saved_.members) knowledge_.updater().admit(member);
}

CoreReport CoreGrower::grow(const CoreOptions& options) {
  if (options.size == 0)
    throw Error(ErrorKind::usage, "a core needs at least one node; raise $(core_size)");
  const std::uint64_t requests_before = gateway_.budget().spent();
  SavedCore core{.random_seed = random_seed()};
  CoreReport report;
  report.stop = start_core(options.seed, core, report.seed_failed);
  core.members.resize(std::min(core.members.size(), options.size));
  const bool is_grown = report.stop == Stop::none && core.members.size() == options.size &&
                        !options.count_outer_ring && cache_.may_load_lazily();
  if (report.stop == Stop::none && !cache_.may_load_lazily())
    report.stop = cache_.fetch_members(core.members);
  if (report.stop == Stop::none) {
    // A crash loses no request, since the members are found again from their cached lists. The
    // periodic save is for `status`, and for inquiries that other processes run during the crawl.
    Stopwatch since_save;
    report = is_grown ? CoreReport{options.size} : extend_core(gateway_, core, options.size, [&] {
      if (knowledge_.traits().remote && since_save.seconds() > 2) {
        save(core);
        since_save = {};
      }
      return monitor_.checkpoint("core", core.members.size(), options.size);
    });
    save(core);
    cache_.set_members(core.members);
  } else {
    report.inner = cache_.members().size();
  }
  report.requests = gateway_.budget().spent() - requests_before;
  return report;
}

std::size_t CoreGrower::drop() {
  std::size_t members = saved_.members.size();
  if (archive_ != nullptr) {
    // Another process may have saved a core since this one was loaded.
    if (const std::size_t stored = archive_->load_core().members.size(); stored > 0) {
      members = stored;
      archive_->save_core({});
    }
    archive_->save_index({});
    if (!archive_->load_core().members.empty()) {
      throw Error(ErrorKind::store,
                  "the core was not dropped; make the store writable, and stop any run that is "
                  "growing the core");
    }
  }
  saved_ = {.random_seed = 1};
  cache_.set_members({});
  return members;
}

Stop CoreGrower::start_core(const std::string& seed, SavedCore& core, bool& seed_failed) {
  if (seed.empty() && saved_.members.empty()) {
    throw Error(ErrorKind::usage,
                "there is no saved core to continue; name a node to start at with $(seed)");
  }
  std::optional<Node> start;
  if (seed.empty()) {
    start = saved_.members.front();
  } else {
    const Resolved resolved = gateway_.resolve({&seed, 1}).front();
    if (resolved.stop != Stop::none) return resolved.stop;
    if (!resolved.refusal.empty()) throw Error(ErrorKind::seed, "seed", resolved.refusal);
    seed_failed = resolved.failed && resolved.obstacle == ListState::failed;
    if (seed_failed) return Stop::unavailable;
    if (resolved.failed)
      refuse_seed(seed, resolved.obstacle == ListState::hidden ? "hides its list"
                                                               : "is not known to this server");
    start = resolved.node;
  }
  if (!saved_.members.empty() && start == saved_.members.front() &&
      core.random_seed == saved_.random_seed) {
    core = saved_;
    return Stop::none;
  }
  if (start) {
    do {
      start = knowledge_.nodes().canonical(*start);
      if (const Stop stop = gateway_.fetch(Query{*start}); stop != Stop::none) return stop;
    } while (knowledge_.nodes().canonical(*start) != *start);
    seed_failed = knowledge_.lists().state({*start}) == ListState::failed &&
                  !can_join_core(knowledge_, *start);
    if (seed_failed) return Stop::unavailable;
  }
  if (!start || !can_join_core(knowledge_, *start)) {
    refuse_seed(seed,
                !start || knowledge_.nodes().gone(*start) ? "does not exist" : "hides its list");
  }
  if (!saved_.members.empty()) {
    monitor_.notice(
        "The saved core grew from another seed. A new one replaces it, reusing cached lists.");
  }
  core.members = {*start};
  return Stop::none;
}

void CoreGrower::save(const SavedCore& core) {
  const bool is_prefix =
      core.random_seed == saved_.random_seed && core.members.size() <= saved_.members.size() &&
      std::equal(core.members.begin(), core.members.end(), saved_.members.begin());
  // Another process may have dropped the core that this one loaded.
  if (is_prefix && (archive_ == nullptr || !archive_->load_core().members.empty())) return;
  saved_ = core;
  if (archive_ != nullptr) archive_->save_core(core);
}

}  // namespace wormpath
