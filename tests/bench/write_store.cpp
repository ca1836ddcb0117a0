// write_store FILE BASE_URL ACCOUNTS ENTRIES
//
// Writes, in format 1, the store that a long crawl of a generated network through the preset
// `bluesky` would leave. Half of the list entries belong to a core, and half to ordinary accounts.
// It prints pairs of those ordinary accounts, one pair on each line.
#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <numeric>
#include <random>

#include "graph/follow_graph.hpp"
#include "oracle/api/api_setup.hpp"
#include "store/entry_blob.hpp"
#include "store/list_table.hpp"
#include "store/schema.hpp"
#include "text/hash.hpp"

namespace wormpath {
namespace {

std::string letters(std::uint64_t seed, std::size_t count, std::string_view alphabet) {
  std::string text;
  while (text.size() < count) text += alphabet[(seed = mix(seed + 1)) % alphabet.size()];
  return text;
}

std::string handle_of(Node account) {
  return fmt::format("{}{}.bsky.social", letters(account, 4, "abcdefghijklmnopqrstuvwxyz"),
                     account);
}

class StoreWriter {
 public:
  StoreWriter(Database& database, const Graph& graph, const EndpointConfig& config)
      : database_(database), graph_(graph), config_(config), numbers_(graph.node_count()) {}

  std::uint64_t entries() const { return entries_; }

  Node number_of(Node account) {
    if (numbers_[account] != 0) return numbers_[account];
    database_.run("INSERT INTO nodes (id, name) VALUES (?, ?)",
                  "did:plc:" + letters(mix(account), 24, "abcdefghijklmnopqrstuvwxyz234567"),
                  handle_of(account));
    return numbers_[account] = static_cast<Node>(database_.last_row_id());
  }

  void write_lists(Node account) {
    const std::size_t max_entries = std::size_t{config_.max_pages} * config_.paging.size;
    for (const Direction direction : {Direction::out, Direction::in}) {
      const auto whole = direction == Direction::out ? graph_.out[account] : graph_.in[account];
      std::vector<Node> entries;
      for (const Node other : whole.first(std::min(whole.size(), max_entries)))
        entries.push_back(number_of(other));
      database_.run("INSERT INTO lists VALUES (NULL, ?, ?, ?, ?, ?, NULL, NULL, ?)",
                    number_of(account), direction,
                    whole.size() > max_entries ? StoredState::capped : StoredState::complete,
                    ++time_,
                    std::max<std::size_t>(
                        1, (entries.size() + config_.paging.size - 1) / config_.paging.size),
                    Blob{encode_entries(entries)});
      entries_ += entries.size();
    }
  }

 private:
  Database& database_;
  const Graph& graph_;
  const EndpointConfig& config_;
  std::vector<Node> numbers_;
  std::uint64_t entries_ = 0;
  Timestamp time_ = 1'750'000'000'000;
};

/// Returns the accounts that have mutual follows, starting with the one that has the most.
std::vector<Node> by_mutual_follows(const Graph& graph) {
  std::vector<std::size_t> mutual_follows(graph.node_count());
  std::vector<Node> both;
  for (Node account = 0; account < graph.node_count(); ++account, both.clear()) {
    std::ranges::set_intersection(graph.out[account], graph.in[account], std::back_inserter(both));
    mutual_follows[account] = both.size();
  }
  std::vector<Node> accounts(graph.node_count());
  std::iota(accounts.begin(), accounts.end(), 0);
  std::erase_if(accounts, [&](Node account) { return mutual_follows[account] == 0; });
  std::ranges::stable_sort(accounts, std::greater(),
                           [&](Node account) { return mutual_follows[account]; });
  return accounts;
}

void write_store(const std::string& path, const std::string& base_url, std::size_t size,
                 std::uint64_t entries) {
  const auto endpoint = make_endpoint({.api = "bluesky", .base_url = base_url});
  const Graph graph = generate_follows(size, 1);
  std::vector<Node> accounts = by_mutual_follows(graph);

  std::ofstream(path).close();
  Database database(path, Database::Access::read_write);
  database.run_script(
      "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -2000000");
  migrate(database, migrations().first(1));
  Transaction transaction(database);
  database.run("INSERT INTO meta VALUES ('endpoint', ?), ('random_seed.mutual', 1)",
               endpoint->identity());
  StoreWriter writer(database, graph, endpoint->config());
  auto next = accounts.begin();
  for (; next != accounts.end() && writer.entries() < entries / 2; ++next) {
    writer.write_lists(*next);
    database.run("INSERT INTO cores VALUES ('mutual', ?, ?)", 1 + (next - accounts.begin()),
                 writer.number_of(*next));
  }
  std::mt19937_64 random(1);
  std::shuffle(next, accounts.end(), random);
  const auto ordinary = next;
  for (; next != accounts.end() && writer.entries() < entries; ++next) writer.write_lists(*next);
  transaction.commit();
  database.use_wal();
  for (auto pair = ordinary; next - pair >= 2 && pair - ordinary < 200; pair += 2)
    fmt::print("{} {}\n", handle_of(pair[0]), handle_of(pair[1]));
}

}  // namespace
}  // namespace wormpath

int main(int argc, char** argv) try {
  if (argc != 5) throw std::invalid_argument("usage: write_store FILE BASE_URL ACCOUNTS ENTRIES");
  wormpath::write_store(argv[1], argv[2], std::stoull(argv[3]), std::stoull(argv[4]));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
