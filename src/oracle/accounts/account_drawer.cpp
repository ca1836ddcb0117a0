#include "oracle/accounts/account_drawer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>

#include "oracle/jobs/wait_for_lock.hpp"
#include "text/hash.hpp"

namespace wormpath {
namespace {

using DrawStyle = AccountsConfig::Style;

constexpr std::uint32_t certain_chance = 1000;

/// Returns random bits that depend only on the draw and on what they decide. Stored draws go on
/// with them, so they must stay the same in every release.
std::uint64_t random_bits(DrawKey draw, std::string_view purpose) {
  return mix(mix(mix(draw.seed) ^ draw.position) ^ stable_hash(purpose));
}

/// Returns a random number from 0 up to 1 for the account, which is another in every draw.
double random_share(DrawKey draw, const Profile& account) {
  return std::ldexp(static_cast<double>(random_bits(draw, "id:" + account.id) >> 11), -53);
}

std::uint64_t lock_key_of(DrawKey draw) {
  return internal_key(fmt::format("draw {} {}", draw.seed, draw.position));
}

/// Returns the chance with which a draw reads more than its first page, if that leaves about
/// `open_share` of its block unsettled. Those accounts are kept more often by the same factor, so
/// the chance must not be so low that they would have to be kept more than always.
std::uint32_t chance_of_going_on(double open_share, double accounts_a_block) {
  const double chance =
      std::max(2 * open_share, static_cast<double>(largest_draw) / accounts_a_block);
  return static_cast<std::uint32_t>(std::ceil(std::min(chance, 1.0) * certain_chance));
}

}  // namespace

AccountDraws AccountDrawer::draw(std::uint64_t seed, std::size_t first, std::size_t count,
                                 std::size_t size) {
  bind_to_directory(seed);
  std::vector<DrawKey> missing;
  for (DrawKey draw{seed, first}; draw.position < first + count; ++draw.position) {
    if (!table_.is_finished(draw)) missing.push_back(draw);
  }
  const Stop stop = missing.empty() ? Stop::none : fetch(missing);
  AccountDraws result;
  for (DrawKey draw{seed, first}; result.draws.size() < count && table_.is_finished(draw);
       ++draw.position)
    result.draws.push_back(table_.accounts(draw, std::min(size, largest_draw)));
  if (result.draws.size() < count) result.stop = stop;
  return result;
}

// The server's address is left out, because a store may be moved to a new one.
void AccountDrawer::bind_to_directory(std::uint64_t seed) {
  Store& store = cache_.tables.store;
  const std::string key = fmt::format("draws {}", seed);
  const std::string directory = fmt::format("{} {}", config_.accounts.url, config_.accounts.size);
  if (store.meta_text(key) == directory) return;
  if (!store.meta_text(key).empty() &&
      (!table_.probes(seed).empty() || table_.progress({seed, 0}))) {
    throw Error(ErrorKind::store,
                "the store's accounts for this seed were drawn with another accounts.url or "
                "accounts.size; choose another $(random_seed), or name another file with $(store)");
  }
  if (cache_.nodes.mode() == NodeCache::Mode::online) store.set_meta(key, directory);
}

Stop AccountDrawer::fetch(std::span<const DrawKey> draws) {
  const DrawStyle style = config_.accounts.style;
  const std::uint64_t seed = draws.front().seed;
  if (style == DrawStyle::random)
    return runner_.run_one(
        [&](RequestTracker& tracker) { return draw_from_random_replies(draws, tracker); });
  const Stop stop = runner_.run_one([&](RequestTracker& tracker) { return probe(seed, tracker); });
  if (stop != Stop::none) return stop;
  const std::vector<DrawProbe> probes = table_.probes(seed);
  std::optional<NumberBlocks> blocks;
  if (style == DrawStyle::number) blocks.emplace(probes, config_.accounts.size);
  return runner_.run_all(draws.size(), config_.limits.concurrency, unlimited, [&](std::size_t i) {
    runner_.jobs().start(JobPool::no_key, [&](RequestTracker& tracker) {
      return blocks ? draw_from_block(draws[i], *blocks, tracker)
                    : draw_from_page(draws[i], probes.front(), tracker);
    });
  });
}

// For the style `page`, the one probe is the first page, and its last number is the total.
Task<Done> AccountDrawer::probe(std::uint64_t seed, RequestTracker& tracker) {
  const bool by_page = config_.accounts.style == DrawStyle::page;
  const std::uint64_t key = internal_key(fmt::format("probes {}", seed));
  const LockFile::Lock lock = co_await wait_for_lock(cache_.tables.store, dispatcher_, key);
  for (;;) {
    const std::vector<DrawProbe> probes = table_.probes(seed);
    if (by_page && !probes.empty()) break;
    const std::optional<std::uint64_t> start =
        NumberBlocks(probes, config_.accounts.size).next_probe();
    if (!start) break;
    const DirectoryReader::PagePtr page = co_await reader_.read(by_page ? 1 : *start, tracker);
    if (!page) break;
    if (probes.empty() && page->accounts.empty() && !page->last_number) fail_without_accounts();
    table_.add_probe(seed,
                     {*start, page->accounts.size(), by_page ? page->total : page->last_number});
  }
  co_return Done{};
}

Task<Done> AccountDrawer::draw_from_block(DrawKey draw, const NumberBlocks& blocks,
                                          RequestTracker& tracker) {
  const LockFile::Lock lock =
      co_await wait_for_lock(cache_.tables.store, dispatcher_, lock_key_of(draw));
  if (blocks.count() == 0) fail_without_accounts();
  const NumberBlock block = blocks.block(random_bits(draw, "block") % blocks.count());
  const double accounts_a_block = blocks.accounts() / static_cast<double>(blocks.count());
  std::optional<DrawProgress> progress = table_.progress(draw);
  while (!progress || progress->cursor) {
    const std::uint64_t start = progress ? *progress->cursor : block.start;
    const DirectoryReader::PagePtr page = co_await reader_.read(start, tracker);
    if (!page) break;
    Transaction transaction(cache_.tables.store.database());
    progress = add_page_of_block(draw, block, accounts_a_block, *page, progress);
    table_.set_progress(draw, *progress, page->date.unix_ms);
    transaction.commit();
  }
  co_return Done{};
}

// The first page may end before the block does, or may end with accounts of which it is unknown
// whether they lie in the block. Only some draws spend requests on that remainder, and they keep
// its accounts correspondingly more often. An account that turns out to lie beyond the block is
// removed again, when it shows on the page that starts at the block's end.
DrawProgress AccountDrawer::add_page_of_block(DrawKey draw, NumberBlock block,
                                              double accounts_a_block, const DirectoryPage& page,
                                              std::optional<DrawProgress> before) {
  if (before && before->cursor == block.end) {
    for (const Profile& account : page.accounts) table_.remove_account(draw, account.id);
    return {std::nullopt, before->chance};
  }
  const auto is_inside = [&](const DirectoryPage::NumberBounds& number) {
    return number.highest <= block.end;
  };
  const auto is_unsettled = [&](const DirectoryPage::NumberBounds& number) {
    return !is_inside(number) && number.lowest <= block.end;
  };
  DrawProgress progress;
  double open_share = 0;
  if (const auto unsettled = std::ranges::count_if(page.numbers, is_unsettled); unsettled > 0) {
    progress.cursor = block.end;
    open_share = static_cast<double>(unsettled) / static_cast<double>(page.numbers.size());
  } else if (page.last_number && *page.last_number < block.end) {
    progress.cursor = page.last_number;
    open_share = static_cast<double>(block.end - *page.last_number) /
                 static_cast<double>(block.end - block.start);
  }
  progress.chance = before ? before->chance : chance_of_going_on(open_share, accounts_a_block);
  if (!before && random_bits(draw, "go on") % certain_chance >= progress.chance)
    progress.cursor.reset();

  const double remainder_scale = accounts_a_block * progress.chance / certain_chance;
  for (std::size_t i = 0; i < page.accounts.size(); ++i) {
    const bool inside = is_inside(page.numbers[i]);
    if (!inside && !(progress.cursor && is_unsettled(page.numbers[i]))) continue;
    const double scale = inside && !before ? accounts_a_block : remainder_scale;
    add_account(draw, page.accounts[i], scale * random_share(draw, page.accounts[i]), page.date);
  }
  return progress;
}

// The first page shows the real size of pages, which a server may limit.
Task<Done> AccountDrawer::draw_from_page(DrawKey draw, DrawProbe first_page,
                                         RequestTracker& tracker) {
  const LockFile::Lock lock =
      co_await wait_for_lock(cache_.tables.store, dispatcher_, lock_key_of(draw));
  if (table_.is_finished(draw)) co_return Done{};
  const std::uint64_t total = std::max(first_page.accounts, first_page.last_number.value_or(0));
  const std::uint64_t pages = (total + first_page.accounts - 1) / first_page.accounts;
  const std::uint64_t number = 1 + random_bits(draw, "block") % pages;
  const DirectoryReader::PagePtr page = co_await reader_.read(number, tracker);
  if (!page) co_return Done{};
  const double accounts_a_page = static_cast<double>(total) / static_cast<double>(pages);
  Transaction transaction(cache_.tables.store.database());
  for (const Profile& account : page->accounts)
    add_account(draw, account, accounts_a_page * random_share(draw, account), page->date);
  table_.set_progress(draw, {}, page->date.unix_ms);
  transaction.commit();
  co_return Done{};
}

Task<Done> AccountDrawer::draw_from_random_replies(std::span<const DrawKey> draws,
                                                   RequestTracker& tracker) {
  const std::uint64_t key = internal_key("random accounts");
  const LockFile::Lock lock = co_await wait_for_lock(cache_.tables.store, dispatcher_, key);
  for (const DrawKey draw : draws) {
    if (table_.is_finished(draw)) continue;
    const DirectoryReader::PagePtr page = co_await reader_.read(0, tracker);
    if (!page) break;
    if (page->accounts.empty()) fail_without_accounts();
    divide_reply(draw, *page);
  }
  co_return Done{};
}

// A reply that holds every account serves one draw at a time, and is shuffled again for the next.
void AccountDrawer::divide_reply(DrawKey draw, const DirectoryPage& page) {
  std::vector<std::pair<double, const Profile*>> shuffled;
  shuffled.reserve(page.accounts.size());
  for (const Profile& account : page.accounts)
    shuffled.emplace_back(random_share(draw, account), &account);
  std::ranges::sort(shuffled);
  const std::size_t size = std::min(largest_draw, shuffled.size());
  const std::size_t draws = page.has_everyone ? 1 : shuffled.size() / size;
  Transaction transaction(cache_.tables.store.database());
  for (std::size_t part = 0; part < draws; ++part) {
    while (table_.is_finished(draw)) ++draw.position;
    for (std::size_t rank = 0; rank < size; ++rank)
      add_account(draw, *shuffled[part * size + rank].second, static_cast<double>(rank), page.date);
    table_.set_progress(draw, {}, page.date.unix_ms);
  }
  transaction.commit();
}

// A bare id may come from another host than the API, so it does not show that the account exists.
void AccountDrawer::add_account(DrawKey draw, const Profile& account, double rank, Date date) {
  if (rank >= largest_draw) return;
  const std::optional<Node> node =
      account.name.empty() && !account.counts[0] && !account.bystander
          ? cache_.tables.nodes.put({account.id})
          : cache_.nodes.record(account, NodeCache::Sighting::in_out_list, date);
  if (node)
    table_.add_account(draw, *node, static_cast<std::uint64_t>(rank * DrawTable::rank_parts));
}

void AccountDrawer::fail_without_accounts() const {
  throw Error(ErrorKind::configuration,
              fmt::format("{} lists no accounts to draw from. Give a group of people to study",
                          config_.name));
}

}  // namespace wormpath
