#include "session/reading/store_reader.hpp"

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <utility>

#include "graph/id_table.hpp"
#include "oracle/cache/store_status.hpp"
#include "oracle/names/name_searcher.hpp"
#include "oracle/names/person_details.hpp"
#include "session/store_calls.hpp"
#include "store/search_table.hpp"
#include "text/characters.hpp"
#include "text/pasted.hpp"

namespace wormpath {

StoreReader::StoreReader(StoreAccess access, std::vector<Edges> edge_choices)
    : access_(std::move(access)),
      path_(access_.store->database().path().empty()
                ? ""
                : std::filesystem::absolute(access_.store->database().path()).string()),
      identity_(access_.store->meta_text("endpoint")),
      edge_choices_(std::move(edge_choices)) {}

Store& StoreReader::store() {
  if (needs_turn()) return *access_.store;
  if (!own_store_) {
    own_store_.emplace(StoreOptions{.path = path_, .endpoint = identity_, .offline = true});
  }
  return *own_store_;
}

NodeTable& StoreReader::nodes() {
  if (!nodes_) nodes_.emplace(store(), access_.names);
  return *nodes_;
}

NamePrefix StoreReader::prefix_of(const std::string& typed) const {
  NamePrefix prefix{normalize_pasted_name(trim_blanks(typed)), NamePrefix::Column::id};
  if (access_.endpoint == nullptr) return prefix;
  const NodeConfig& config = access_.endpoint->config().node;
  if (config.name) prefix.column = NamePrefix::Column::name;
  if (!config.discreet.empty()) prefix.audience = NamePrefix::Audience::consenting;
  const TypedName name = access_.endpoint->names().read(typed);
  if (name.kind == TypedName::Kind::handle || name.kind == TypedName::Kind::id)
    prefix.text = name.text;
  return prefix;
}

// The service ranks all of its people and the store only a few, so the service's hits come first,
// except that a stored name which has been typed in full stays on top.
std::vector<Person> StoreReader::complete(const std::string& typed, std::size_t limit) {
  if (typed.size() > max_id_bytes || valid_utf8_prefix(typed) != typed.size() ||
      has_control_character(typed))
    return {};
  const Snapshot snapshot(store().database());
  const NamePrefix prefix = prefix_of(typed);
  std::vector<Node> ranked = complete_stored_name(store(), nodes(), prefix, limit);
  if (const auto text = text_to_search_for(typed)) {
    std::vector<Node> hits = search_hits(*text).value_or(std::vector<Node>());
    std::erase_if(hits, [&](Node node) {
      return !may_offer(store(), node, nodes().get(node), prefix.audience);
    });
    const bool is_exact = !ranked.empty() &&
                          ascii_lowercase(describe(ranked[0]).name) == ascii_lowercase(prefix.text);
    ranked.insert(ranked.begin() + (is_exact ? 1 : 0), hits.begin(), hits.end());
  }
  std::vector<Person> people;
  for (const Node node : ranked) {
    if (people.size() < limit && std::ranges::count(people, node, &Person::node) == 0)
      people.push_back(describe(node));
  }
  return people;
}

std::optional<std::vector<Node>> StoreReader::search_hits(const std::string& text) {
  auto hits = SearchTable(store()).find(text);
  if (!hits || !access_.freshness->is_fresh(hits->fetched_at)) return std::nullopt;
  return std::move(hits->nodes);
}

SourceReader::Found StoreReader::find(const std::string& name) {
  const Snapshot snapshot(store().database());
  const std::optional<Node> node = find_node(name);
  if (!node) return {};
  const NodeRecord record = nodes().get(*node);
  if (!may_offer(store(), *node, record, NamePrefix::Audience::everybody)) return {};
  return {describe(*node), access_.endpoint == nullptr ||
                               !lacks_details(*access_.endpoint, *access_.freshness, record)};
}

std::optional<Node> StoreReader::find_node(const std::string& name) {
  const Endpoint* endpoint = access_.endpoint;
  const TypedName typed =
      endpoint == nullptr ? TypedName{TypedName::Kind::id, name} : endpoint->names().read(name);
  if (typed.kind == TypedName::Kind::id) {
    const std::optional<Node> node = nodes().find_id(typed.text);
    return !node && typed.text.starts_with("id:") ? nodes().find_id(name.substr(3)) : node;
  }
  if (typed.kind != TypedName::Kind::handle) return std::nullopt;
  const NodeConfig& config = endpoint->config().node;
  if (config.names_are_typed()) {
    const std::optional<Node> node = nodes().find_name(typed.text);
    if (node && access_.freshness->is_fresh(nodes().get(*node).named_at)) return node;
  }
  const auto lookup = nodes().find_lookup(typed.text);
  if (lookup && !lookup->obstacle && access_.freshness->is_fresh(lookup->fetched_at))
    return lookup->node;
  return config.name ? std::nullopt : nodes().find_id(typed.text);
}

Person StoreReader::describe(Node node) {
  NodeRecord record = nodes().get(node);
  if (access_.endpoint == nullptr) return {node, record.id, record.id, false};
  return describe_person(*access_.endpoint, node, std::move(record));
}

// The ledger is made anew, since any process may have set its timeline since the last reading.
Remaining StoreReader::read_quota() {
  const Snapshot snapshot(store().database());
  SqlLedger ledger(store(), *access_.clock, "", {});
  ledger.set_owner(access_.quota_owner);
  const QuotaStatus status = read_quota_status(ledger, access_.rates);
  return {.quotas = describe_quotas(status),
          .quota = status.quota_left(),
          .wait = std::chrono::ceil<std::chrono::milliseconds>(status.time_until_free())};
}

}  // namespace wormpath
