#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "endpoint/listing.hpp"
#include "oracle/requests/request_stack.hpp"

namespace wormpath {

/// One page of a service's directory of accounts.
struct DirectoryPage {
  /// What is known of an account's number. The bounds differ where only the page has a number.
  struct NumberBounds {
    std::uint64_t lowest = 0;
    std::uint64_t highest = 0;
  };

  std::uint64_t position = 0;  ///< The number or page that was asked for.
  Date date;
  std::vector<Profile> accounts;
  /// For the style `number`, one entry for each account.
  std::vector<NumberBounds> numbers{};
  /// For the style `number`, the last account's number. It is empty if the directory ends here.
  std::optional<std::uint64_t> last_number{};
  std::uint64_t total = 0;    ///< For the style `page`, the number of accounts in the directory.
  bool has_everyone = false;  ///< For the style `random`, whether there are no other accounts.
};

/// Fetches pages of the directory that [accounts] describes, for AccountDrawer. It stores nothing,
/// but keeps the latest pages in memory, because the draws from a small service often share one.
class DirectoryReader {
 public:
  using PagePtr = std::shared_ptr<const DirectoryPage>;

  DirectoryReader(const Endpoint& endpoint, const Freshness& freshness, RequestStack& requests)
      : endpoint_(endpoint), freshness_(freshness), requests_(requests) {}

  /// Returns null if the run has stopped. Throws Error if the server has no such directory, or one
  /// that works otherwise than the configuration says.
  Task<PagePtr> read(std::uint64_t position, RequestTracker& tracker);

 private:
  DirectoryPage interpret(std::uint64_t position, Reply reply) const;
  void read_numbers(const Page& sent, DirectoryPage& page) const;
  [[noreturn]] void fail(const std::string& problem) const;

  const Endpoint& endpoint_;
  const Freshness& freshness_;
  RequestStack& requests_;
  std::optional<Listing> listing_;  ///< It is made at the first request.
  std::deque<PagePtr> recent_;
};

}  // namespace wormpath
