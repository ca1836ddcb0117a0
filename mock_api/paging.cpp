#include "mock_api/paging.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mock_api/text.hpp"

namespace wormpath::mock {
namespace {

std::vector<Account> slice(const List& list, std::uint64_t offset, std::uint64_t size) {
  std::vector<Account> accounts;
  for (std::uint64_t i = offset; i < list.size() && accounts.size() < size; ++i) {
    accounts.push_back(list[i]);
  }
  return accounts;
}

}  // namespace

std::uint64_t page_size(std::string_view asked, std::uint64_t usual, std::uint64_t most,
                        const Options& options) {
  const std::uint64_t number = to_number(asked).value_or(0);
  std::uint64_t size = std::min(number == 0 ? usual : number, most);
  if (options.page_cap > 0) size = std::min<std::uint64_t>(size, options.page_cap);
  return options.quirks.contains(Quirk::short_pages) ? (size + 1) / 2 : size;
}

bool has_trailing_page(const Options& options) {
  return options.quirks.contains(Quirk::trailing_cursor) ||
         options.quirks.contains(Quirk::null_list) || options.quirks.contains(Quirk::absent_list);
}

Page page_at(const List& list, Position position, std::uint64_t size, const Options& options,
             AfterFullLastPage after_full) {
  const std::uint64_t offset = position / 2;
  if (offset >= list.size()) return {};
  if (options.quirks.contains(Quirk::empty_pages) && position % 2 == 0) return {{}, position + 1};

  Page page{slice(list, offset, size)};
  const std::uint64_t end = offset + page.accounts.size();
  if (options.quirks.contains(Quirk::stuck_cursor) && offset > 0) {
    page.next = position;
  } else if (end < list.size() || has_trailing_page(options) ||
             (after_full == AfterFullLastPage::empty_page && page.accounts.size() == size)) {
    page.next = 2 * end;
  }
  return page;
}

std::vector<Account> numbered_page(const List& list, std::uint64_t number, std::uint64_t size) {
  if (number == 0 || number > list.size()) return {};
  return slice(list, (number - 1) * size, size);
}

Cursors::Cursors(const Network& network, Account account, Direction direction) {
  const std::uint64_t list = 2 * network.serial(account) + (direction == Direction::in ? 1 : 0);
  signature_ = fmt::format("{:08x}", scramble(scramble(list) + network.cursor_epoch()) >> 32);
}

std::string Cursors::write(Position position) const {
  return fmt::format("{}{:x}", signature_, position);
}

std::optional<Position> Cursors::read(std::string_view cursor) const {
  if (!cursor.starts_with(signature_)) return std::nullopt;
  return to_number(cursor.substr(signature_.size()), 16);
}

}  // namespace wormpath::mock
