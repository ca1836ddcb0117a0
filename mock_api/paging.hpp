// Cuts lists into pages for the dialects, and applies the quirks that concern paging. A dialect
// imitates one service, and a quirk is an oddity of real servers that can be switched on.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mock_api/network.hpp"
#include "mock_api/options.hpp"

namespace wormpath::mock {

/// A position in a list. It is twice the offset, plus one once the empty page that
/// Quirk::empty_pages puts before that offset has been served.
using Position = std::uint64_t;

struct Page {
  std::vector<Account> accounts;
  std::optional<Position> next;
};

/// Returns the page size for a request whose size parameter is `asked`. `usual` is the service's
/// default, which applies unless `asked` is a positive number. The result is reduced to `most`, the
/// service's maximum, and to any smaller cap in the options.
std::uint64_t page_size(std::string_view asked, std::uint64_t usual, std::uint64_t most,
                        const Options& options);

/// What follows a list's last page when that page happens to be full.
enum class AfterFullLastPage : std::uint8_t { end, empty_page };

/// Returns the page of at most `size` entries that starts at `position`.
Page page_at(const List& list, Position position, std::uint64_t size, const Options& options,
             AfterFullLastPage after_full = AfterFullLastPage::end);

/// Returns the entries of page `number`, counted from 1.
std::vector<Account> numbered_page(const List& list, std::uint64_t number, std::uint64_t size);

/// Returns whether the options ask for an empty page after a list's last entries.
bool has_trailing_page(const Options& options);

/// Converts between positions in one list and cursors. A cursor carries a signature, so that an
/// expired cursor or another list's cursor is refused.
class Cursors {
 public:
  Cursors(const Network& network, Account account, Direction direction);

  /// Returns a cursor that consists of letters and digits.
  std::string write(Position position) const;
  std::optional<Position> read(std::string_view cursor) const;

 private:
  std::string signature_;
};

}  // namespace wormpath::mock
