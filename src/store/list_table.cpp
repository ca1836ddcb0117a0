#include "store/list_table.hpp"

#include <algorithm>
#include <limits>

#include "http/url.hpp"
#include "store/entry_blob.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

std::optional<std::string_view> or_null(const std::string& text) {
  return text.empty() ? std::nullopt : std::optional<std::string_view>(text);
}

// Format 1 stored no tickets. Its facts are ordered by their time, and before all facts that have a
// ticket.
constexpr std::int64_t format_1_order_base = std::numeric_limits<std::int64_t>::min() / 2;

Date date_of(std::optional<std::int64_t> ticket, Timestamp fetched_at) {
  return {ticket.value_or(format_1_order_base + fetched_at), fetched_at};
}

std::optional<std::int64_t> ticket_of(Date date) {
  return date.order < 0 ? std::nullopt : std::optional(date.order);
}

constexpr std::size_t page_date_bytes = 20;

/// Each page takes 4 bytes for its number of entries, 8 for its order and 8 for its time, all
/// big-endian.
std::string encode_dates(std::span<const PageDate> pages) {
  std::string bytes;
  const auto append = [&](std::uint64_t number, int size) {
    while (size-- > 0) bytes += static_cast<char>(number >> (8 * size));
  };
  for (const auto& [entries, date] : pages) {
    append(entries, 4);
    append(static_cast<std::uint64_t>(date.order), 8);
    append(static_cast<std::uint64_t>(date.unix_ms), 8);
  }
  return bytes;
}

std::int64_t big_endian(std::string_view bytes) {
  std::uint64_t number = 0;
  for (const unsigned char byte : bytes) number = number << 8 | byte;
  return static_cast<std::int64_t>(number);
}

/// Reads a row that starts with the columns node and direction.
Query query_in(const Rows& row) {
  return {row.as<Node>(0), row.as<bool>(1) ? Direction::in : Direction::out};
}

std::vector<Date> dates_in(Rows rows) {
  std::vector<Date> dates;
  while (rows.next()) dates.push_back(date_of(rows.maybe<std::int64_t>(0), rows.integer(1)));
  return dates;
}

bool contains_any_spelling(const std::string& cursor, const std::vector<std::string>& spellings) {
  if (cursor.empty()) return false;
  const std::string text =
      replace_all(ascii_lowercase(cursor + " " + percent_decode(cursor)), "_", " ");
  return std::ranges::any_of(spellings, [&](const std::string& spelling) {
    return text.find(replace_all(ascii_lowercase(spelling), "_", " ")) != text.npos;
  });
}

}  // namespace

void ListTable::decode(std::string_view bytes, std::vector<Node>& entries) {
  if (bytes.size() % sizeof(Node) != 0) database_.fail_damaged("a list is cut off");
  require_node(decode_entries(bytes, entries));
}

void ListTable::require_node(std::int64_t node) {
  if (!node_bound_.includes(node)) database_.fail_damaged("a list names a node that is not in it");
}

void ListTable::read(const Rows& row, StoredList& list) {
  require_node(row.integer(1));
  if (row.as<std::uint64_t>(2) > 1 ||
      row.as<std::uint64_t>(3) > static_cast<std::uint64_t>(StoredState::gone)) {
    database_.fail_damaged("a list has an unknown direction or state");
  }
  list.query = {row.as<Node>(1), row.as<Direction>(2)};
  list.state = row.as<StoredState>(3);
  list.date = date_of(row.maybe<std::int64_t>(9), row.integer(4));
  list.pages = row.as<std::uint32_t>(5);
  list.cursor = row.bytes(6);
  list.etags = row.bytes(7);
  decode(row.bytes(8), list.entries);
  list.total = row.maybe<std::uint64_t>(11);
  read_page_dates(row, list);
}

void ListTable::read_page_dates(const Rows& row, StoredList& list) {
  const auto size = static_cast<std::uint32_t>(list.entries.size());
  list.page_dates.clear();
  std::uint64_t covered = 0;
  for (std::string_view bytes = row.bytes(10); bytes.size() >= page_date_bytes;
       bytes.remove_prefix(page_date_bytes)) {
    list.page_dates.push_back({static_cast<std::uint32_t>(big_endian(bytes.substr(0, 4))),
                               {big_endian(bytes.substr(4, 8)), big_endian(bytes.substr(12, 8))}});
    covered += list.page_dates.back().entries;
  }
  if (!list.page_dates.empty()) {
    if (covered != size) database_.fail_damaged("the page dates of a list do not match its length");
    return;
  }
  Date latest = list.date;
  if (list.is_of_format_1() && list.pages > 1) {
    // Format 1 dated only the first page. The last page arrived no earlier than the start of the
    // list that was stored just before this one, and any entry may be from that page.
    const auto before = database_.number(
        "SELECT fetched_at FROM lists WHERE seq < ? ORDER BY seq DESC LIMIT 1", row.integer(0));
    latest = date_of(std::nullopt, std::max(list.date.unix_ms, before.value_or(0)));
    list.page_dates.push_back({0, list.date});
  }
  list.page_dates.push_back({size, latest});
}

std::optional<StoredList> ListTable::get(Query query) {
  Rows row = database_.query("SELECT * FROM lists WHERE node = ? AND direction = ?", query.node,
                             query.direction);
  if (!row.next()) return std::nullopt;
  StoredList list;
  read(row, list);
  return list;
}

bool ListTable::has_any(Node node) {
  const Snapshot snapshot(database_);
  if (without_lists_.contains(node)) return false;
  if (database_.number(
          "SELECT 1 FROM lists WHERE node = ?1 UNION ALL SELECT 1 FROM draft_pages WHERE node = ?1",
          node))
    return true;
  without_lists_.add(node);
  return false;
}

void ListTable::put(const StoredList& list) {
  Transaction transaction(database_);
  if (list.state != StoredState::gone) drop_gone(list.query.node);
  write(list, std::nullopt);
  if (mentions_ != nullptr)
    mentions_->add(list.query, std::span(list.entries).subspan(entries_indexed_as_draft(list)));
  drop_draft(list.query);
  transaction.commit();
}

// Returns how many of the list's leading entries come from its draft, and so are already indexed.
std::size_t ListTable::entries_indexed_as_draft(const StoredList& list) {
  std::span<const Node> rest = list.entries;
  for (const DraftPage& page :
       list.page_dates.size() > 1 ? draft(list.query) : std::vector<DraftPage>()) {
    if (page.entries.size() > rest.size() ||
        !std::equal(page.entries.begin(), page.entries.end(), rest.begin()))
      break;
    rest = rest.subspan(page.entries.size());
  }
  return list.entries.size() - rest.size();
}

void ListTable::write(const StoredList& list, std::optional<std::int64_t> seq) {
  without_lists_.remove(list.query.node);
  const std::string entries = encode_entries(list.entries);
  const std::string dates = list.page_dates.size() > 1 ? encode_dates(list.page_dates) : "";
  database_.run("INSERT OR REPLACE INTO lists VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", seq,
                list.query.node, list.query.direction, list.state, list.date.unix_ms, list.pages,
                or_null(list.cursor), or_null(list.etags), Blob{entries}, ticket_of(list.date),
                dates.empty() ? std::nullopt : std::optional(Blob{dates}), list.total);
}

void ListTable::drop_gone(Node node) {
  database_.run("DELETE FROM lists WHERE node = ? AND +state = ?", node, StoredState::gone);
}

void ListTable::for_each(const Visit& visit) {
  visit_rows(database_.query("SELECT * FROM lists ORDER BY seq"), visit);
}

void ListTable::for_each_entry_block(
    const std::function<void(Query, std::span<const Node>)>& visit) {
  std::vector<Node> entries;
  for (Rows row = database_.query("SELECT node, direction, entries FROM lists UNION ALL SELECT "
                                  "node, direction, entries FROM draft_pages");
       row.next();) {
    require_node(row.integer(0));
    decode(row.bytes(2), entries);
    visit(query_in(row), entries);
  }
}

void ListTable::for_each_gone(const Visit& visit) {
  visit_rows(database_.query(
                 "SELECT * FROM lists INDEXED BY irregular_lists WHERE state != 0 AND state = 4"),
             visit);
}

void ListTable::visit_rows(Rows rows, const Visit& visit) {
  for (StoredList list; rows.next(); visit(list)) read(rows, list);
}

std::vector<Query> ListTable::recently_served() {
  std::vector<Query> queries;
  for (Rows row = database_.query(
           "SELECT * FROM (SELECT node, direction FROM lists WHERE +state <= 2 AND pages > 0 ORDER "
           "BY seq DESC LIMIT 3) "
           "UNION ALL SELECT node, direction FROM draft_pages WHERE part = 0 LIMIT 3");
       row.next();) {
    queries.push_back(query_in(row));
  }
  return queries;
}

std::vector<DraftPage> ListTable::draft(Query query) {
  std::vector<DraftPage> pages;
  for (Rows row = database_.query("SELECT fetched_at, pages, items, flawed, restarted, cursor, "
                                  "etag, entries, ticket, total, withheld, asked_as, after_gap "
                                  "FROM draft_pages WHERE node = ? AND direction = ? ORDER BY part",
                                  query.node, query.direction);
       row.next();) {
    pages.push_back({date_of(row.maybe<std::int64_t>(8), row.integer(0)),
                     row.as<std::uint32_t>(1),
                     row.as<std::uint64_t>(2),
                     row.as<bool>(3),
                     row.as<bool>(4),
                     row.text(5),
                     row.text(6),
                     {},
                     row.maybe<std::uint64_t>(9),
                     row.as<std::uint64_t>(10),
                     row.maybe<std::int64_t>(11),
                     row.as<bool>(12)});
    decode(row.bytes(7), pages.back().entries);
  }
  return pages;
}

void ListTable::add_draft_page(Query query, std::size_t part, const DraftPage& page) {
  if (mentions_ != nullptr) mentions_->add(query, page.entries);
  without_lists_.remove(query.node);
  const std::string entries = encode_entries(page.entries);
  database_.run(
      "INSERT OR REPLACE INTO draft_pages VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
      query.node, query.direction, part, page.date.unix_ms, page.pages, page.items, page.flawed,
      page.restarted, page.cursor, page.etag, Blob{entries}, ticket_of(page.date), page.total,
      page.withheld, page.asked_as, page.after_gap);
}

void ListTable::drop_draft(Query query) {
  database_.run("DELETE FROM draft_pages WHERE node = ? AND direction = ?", query.node,
                query.direction);
}

std::vector<Query> ListTable::drafts() {
  std::vector<Query> queries;
  for (Rows row = database_.query("SELECT DISTINCT node, direction FROM draft_pages");
       row.next();) {
    require_node(row.integer(0));
    queries.push_back(query_in(row));
  }
  return queries;
}

// A cursor can hold the last entry of its page in any encoding, or the first entry of the next page
// in plain text. A list whose cursor is dropped keeps its entries, and is restarted when more are
// needed.
std::uint64_t ListTable::erase(Node node, const std::vector<std::string>& spellings) {
  Transaction transaction(database_);
  database_.run("DELETE FROM lists WHERE node = ?", node);
  database_.run("DELETE FROM draft_pages WHERE node = ?", node);
  std::uint64_t naming = 0;
  std::vector<StoredList> changed;
  for_each([&](StoredList& list) {
    const auto entry = std::ranges::find(list.entries, node);
    const bool named = entry != list.entries.end();
    if (!named && !contains_any_spelling(list.cursor + list.etags, spellings)) return;
    if (named) {
      ++naming;
      auto page = list.page_dates.begin();
      for (auto position = entry - list.entries.begin(); (position -= page->entries) >= 0;) ++page;
      --page->entries;
      list.entries.erase(entry);
    }
    list.cursor = list.etags = "";
    changed.push_back(list);
  });
  for (const StoredList& list : changed) {
    write(list, database_.number("SELECT seq FROM lists WHERE node = ? AND direction = ?",
                                 list.query.node, list.query.direction));
  }
  for (const Query query : drafts()) {
    StoredList truncated{query, StoredState::capped};
    bool affected = false;
    bool owner_known = true;
    for (DraftPage& page : draft(query)) {
      affected = std::erase(page.entries, node) > 0 ||
                 contains_any_spelling(page.cursor, spellings) || affected;
      owner_known = owner_known && page.asked_as.value_or(0) == 0;
      truncated.add(page);
    }
    if (affected) owner_known && !get(query) ? put(truncated) : drop_draft(query);
  }
  transaction.commit();
  return naming;
}

std::vector<Date> ListTable::start_dates(Query query) {
  return dates_in(database_.query(
      "SELECT ticket, fetched_at FROM lists WHERE node = ?1 AND direction = ?2 UNION ALL "
      "SELECT ticket, fetched_at FROM draft_pages WHERE node = ?1 AND direction = ?2 AND part = 0",
      query.node, query.direction));
}

std::vector<Date> ListTable::earliest_start_dates() {
  return dates_in(database_.query(
      "SELECT * FROM (SELECT ticket, fetched_at FROM lists ORDER BY seq LIMIT 1) UNION ALL "
      "SELECT * FROM (SELECT ticket, fetched_at FROM draft_pages ORDER BY rowid LIMIT 1)"));
}

ListTotals ListTable::totals() {
  const auto stored = stored_totals(database_);
  return stored ? *stored : counted_totals(database_);
}

}  // namespace wormpath
