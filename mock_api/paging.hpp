// Cutting a list into pages, quirks included.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mock_api/network.hpp"
#include "mock_api/options.hpp"

namespace wormpath::mock {

/// A place in a list, 0 at its start: twice the offset, plus one after a quirk's empty page.
using Position = std::uint64_t;

struct Page {
  std::vector<Account> accounts;
  std::optional<Position> next;
};

/// The page size for the parameter `asked`: `usual` if that is no positive number, and clamped to
/// `most` and to the options.
std::uint64_t page_size(std::string_view asked, std::uint64_t usual, std::uint64_t most,
                        const Options& options);

/// What follows a list's last page when that page happens to be full.
enum class AfterFullLastPage : std::uint8_t { end, empty_page };

/// Returns the page of at most `size` entries that starts at `position`.
Page page_at(const List& list, Position position, std::uint64_t size, const Options& options,
             AfterFullLastPage after_full = AfterFullLastPage::end);

/// The entries of page `number`, counted from 1.
std::vector<Account> numbered_page(const List& list, std::uint64_t number, std::uint64_t size);

/// Whether the options ask for an empty page after a list's last entries.
bool has_trailing_page(const Options& options);

/// Seals positions in one list, so that a cursor for another list or an expired one is refused.
class Cursors {
 public:
  Cursors(const Network& network, Account account, Direction direction);

  /// Letters and digits.
  std::string write(Position position) const;
  std::optional<Position> read(std::string_view cursor) const;

 private:
  std::string signature_;
};

}  // namespace wormpath::mock
