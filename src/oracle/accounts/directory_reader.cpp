#include "oracle/accounts/directory_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

#include "oracle/accounts/listing_requester.hpp"
#include "oracle/accounts/number_blocks.hpp"

namespace wormpath {

Task<DirectoryReader::PagePtr> DirectoryReader::read(std::uint64_t position,
                                                     RequestTracker& tracker) {
  constexpr std::size_t pages_in_memory = 32;
  for (const PagePtr& page : recent_) {
    if (page->position == position && freshness_.is_current(page->date)) co_return page;
  }
  if (!listing_) listing_ = directory_listing(endpoint_);
  Question question;
  question.listing = &*listing_;
  question.node.id = std::to_string(position);
  Reply reply = co_await ask_for_listing(requests_, question, tracker);
  if (reply.kind != Reply::Kind::good && requests_.health.has_stopped()) co_return nullptr;
  if (reply.kind != Reply::Kind::good) fail("it answered " + reply.problem);
  const auto page = std::make_shared<const DirectoryPage>(interpret(position, std::move(reply)));
  if (endpoint_.config().accounts.style != AccountsConfig::Style::random || page->has_everyone)
    recent_.push_back(page);
  if (recent_.size() > pages_in_memory) recent_.pop_front();
  co_return page;
}

DirectoryPage DirectoryReader::interpret(std::uint64_t position, Reply reply) const {
  const AccountsConfig& config = endpoint_.config().accounts;
  DirectoryPage page{position, reply.date, std::move(reply.page.items)};
  switch (config.style) {
    case AccountsConfig::Style::number: read_numbers(reply.page, page); break;
    case AccountsConfig::Style::page:
      if (!reply.page.total)
        fail("its reply has no total where accounts.total or accounts.total_header says");
      page.total = std::min(*reply.page.total, highest_account_number);
      break;
    case AccountsConfig::Style::random:
      page.has_everyone =
          config.more && reply.page.more != true && page.accounts.size() < config.size;
      break;
  }
  return page;
}

// Numbers are whole and ascend, so an account's place on the page bounds its number from both ends.
void DirectoryReader::read_numbers(const Page& sent, DirectoryPage& page) const {
  const AccountsConfig& config = endpoint_.config().accounts;
  const auto number_above = [&](const std::string& text, std::uint64_t floor) {
    const auto number = parse_number<std::uint64_t>(text);
    if (!number || *number <= floor || *number >= highest_account_number) {
      fail(
          fmt::format("it sent {} where an account number above {} belongs, so its accounts do "
                      "not ascend by number",
                      excerpt(endpoint_.credentials().conceal(text)), floor));
    }
    return *number;
  };
  const std::uint64_t count = page.accounts.size();
  if (!config.last_number) {
    for (const Profile& account : page.accounts) {
      page.last_number = number_above(account.id, page.last_number.value_or(page.position));
      page.numbers.push_back({*page.last_number, *page.last_number});
    }
    return;
  }
  const std::string last = endpoint_.credentials().reveal(sent.next.value_or(""));
  // Some servers repeat the number that was asked for once they have no more accounts.
  if (sent.next && (count > 0 || parse_number<std::uint64_t>(last) > page.position))
    page.last_number = number_above(last, page.position + std::max<std::uint64_t>(count, 1) - 1);
  if (!sent.next && page.position == 0 && count >= config.size)
    fail("its first page is full, but has no number where accounts.last_number points");
  for (std::uint64_t i = 0; i < count; ++i) {
    page.numbers.push_back({page.position + i + 1,
                            page.last_number.value_or(highest_account_number) - (count - 1 - i)});
  }
}

void DirectoryReader::fail(const std::string& problem) const {
  throw Error(ErrorKind::configuration,
              fmt::format("accounts cannot be drawn from {}: {}. Give a group of people to study",
                          listing_->base.text(), problem));
}

}  // namespace wormpath
