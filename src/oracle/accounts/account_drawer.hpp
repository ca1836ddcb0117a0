#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "oracle/accounts/account_results.hpp"
#include "oracle/accounts/directory_reader.hpp"
#include "oracle/accounts/number_blocks.hpp"
#include "oracle/jobs/job_runner.hpp"

namespace wormpath {

/// Draws accounts at random from a service's directory, for a study, and stores the draws.
///
/// A draw chooses one part of the directory, each with the same chance: a numbered page, or a block
/// of account numbers. Each account there gets a random rank, on a scale that is the same for all
/// parts, and a draw of some size holds the accounts that rank below it. So all accounts have the
/// same chance, and a part with fewer accounts gives a smaller draw. Where the service chooses
/// random accounts itself, one reply is divided among several draws.
class AccountDrawer {
 public:
  AccountDrawer(const Endpoint& endpoint, Cache& cache, RequestStack& requests, JobRunner& runner)
      : config_(endpoint.config()),
        cache_(cache),
        table_(cache.tables.store),
        dispatcher_(requests.dispatcher),
        runner_(runner),
        reader_(endpoint, cache.freshness, requests) {}

  /// Returns `count` draws of the seed's sequence from position `first` on, and fetches those that
  /// are not stored. The configuration must have [accounts]. Throws Error if the server does not
  /// list its accounts in that way.
  AccountDraws draw(std::uint64_t seed, std::size_t first, std::size_t count, std::size_t size);

 private:
  /// Records which request the seed draws from. Throws Error if its stored draws are from another.
  void bind_to_directory(std::uint64_t seed);
  Stop fetch(std::span<const DrawKey> draws);
  /// Fetches the pages that show the extent of the directory, unless the seed has them already.
  Task<Done> probe(std::uint64_t seed, RequestTracker& tracker);
  Task<Done> draw_from_block(DrawKey draw, const NumberBlocks& blocks, RequestTracker& tracker);
  /// Stores what the page adds to a draw from the block, and returns how far the draw has come.
  DrawProgress add_page_of_block(DrawKey draw, NumberBlock block, double accounts_a_block,
                                 const DirectoryPage& page, std::optional<DrawProgress> before);
  Task<Done> draw_from_page(DrawKey draw, DrawProbe first_page, RequestTracker& tracker);
  Task<Done> draw_from_random_replies(std::span<const DrawKey> draws, RequestTracker& tracker);
  /// Divides a reply of random accounts among the unfinished draws from `draw` on.
  void divide_reply(DrawKey draw, const DirectoryPage& page);
  /// Stores the account as part of the draw, if a draw of the largest size would hold it.
  void add_account(DrawKey draw, const Profile& account, double rank, Date date);
  [[noreturn]] void fail_without_accounts() const;

  const EndpointConfig& config_;
  Cache& cache_;
  DrawTable table_;
  Dispatcher& dispatcher_;
  JobRunner& runner_;
  DirectoryReader reader_;
};

}  // namespace wormpath
