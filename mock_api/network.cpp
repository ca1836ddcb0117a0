#include "mock_api/network.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>

#include "mock_api/text.hpp"

namespace wormpath::mock {
namespace {

// Serials come in three ranges: graph ids that are small numbers, fans, and hashes of other ids.
constexpr std::uint64_t first_fan_serial = 1'000'000'000;
constexpr std::uint64_t first_hashed_serial = 3'000'000'000;
constexpr std::uint64_t hashed_serials = 6'000'000'000;
constexpr std::string_view fan_prefix = "fan-";
constexpr std::string_view decimal_digits = "0123456789";

/// Makes the list start at a position that depends on a hash of its owner.
void rotate_list(Node owner, std::vector<Node>& list) {
  if (list.empty()) return;
  const std::uint64_t hash = (owner * std::uint64_t{0x9E3779B97F4A7C15}) >> 32;
  std::rotate(list.begin(), list.begin() + static_cast<std::ptrdiff_t>(hash % list.size()),
              list.end());
}

}  // namespace

std::string as_title(std::string text) {
  std::replace(text.begin(), text.end(), '_', ' ');
  if (!text.empty() && text[0] >= 'a' && text[0] <= 'z') {
    text[0] = static_cast<char>(text[0] - 'a' + 'A');
  }
  return text;
}

Network::Network(std::shared_ptr<const Graph> graph, const Options& options,
                 Conventions conventions)
    : options_(options), conventions_(conventions) {
  set_graph(std::move(graph));
  const auto require = [&](const std::string& id, const std::string& flag) {
    if (!graph_->ids.find(id)) throw Error(flag + ": the graph has no node " + quote(id));
  };
  for (const std::string& id : options.hidden) require(id, "--hidden");
  for (const std::string& id : options.gone) require(id, "--gone");
  for (const std::string& id : options.failing) require(id, "--failing");
  for (const std::string& id : options.short_lists) require(id, "--short");
  for (const std::string& id : options.remote) require(id, "--remote");
  for (const std::string& id : options.redirects) require(id, "--redirect");
  for (const std::string& id : options.discreet) require(id, "--discreet");
  for (const std::string& id : options.bystanders) require(id, "--bystander");
  for (const std::string& id : options.unlisted) require(id, "--unlisted");
  std::uint64_t room = first_hashed_serial - first_fan_serial;
  for (const auto& [id, fans] : options.celebrities) {
    require(id, "--celebrity");
    if (fans > room) throw Error("--celebrity: at most 2000000000 followers in all");
    room -= fans;
  }
}

void Network::set_graph(std::shared_ptr<const Graph> graph) {
  if (!graph) throw Error("the mock needs a graph");
  graph_ = std::move(graph);
  apply_states();
  assign_serials();
  assign_handles();
}

void Network::apply_states() {
  states_.assign(graph_->node_count(), {});
  const auto mark = [&](const std::vector<std::string>& ids, bool State::*flag) {
    for (const std::string& id : ids) {
      if (const auto node = graph_->ids.find(id)) states_[*node].*flag = true;
    }
  };
  mark(options_.hidden, &State::hidden);
  mark(options_.gone, &State::gone);
  mark(options_.failing, &State::failing);
  mark(options_.short_lists, &State::short_list);
  mark(options_.remote, &State::remote);
  mark(options_.bystanders, &State::bystander);
  mark(options_.redirects, &State::redirect);
  mark(options_.discreet, &State::discreet);
  mark(options_.unlisted, &State::unlisted);
  for (const auto& [id, state] : changed_states_) {
    if (const auto node = graph_->ids.find(id)) states_[*node] = state;
  }
  any_gone_ = std::ranges::any_of(states_, &State::gone);

  celebrities_.clear();
  Account next_fan = lowest_fan;
  for (const auto& [id, fans] : options_.celebrities) {
    if (const auto node = graph_->ids.find(id)) celebrities_.push_back({*node, next_fan, fans});
    next_fan += fans;
  }
}

void Network::assign_serials() {
  serials_.clear();
  by_serial_.clear();
  by_serial_.reserve(graph_->node_count());
  for (Node node = 0; node < graph_->node_count(); ++node) {
    const std::string_view id = graph_->ids.text(node);
    std::uint64_t serial = to_number(id).value_or(first_fan_serial);
    if (serial >= first_fan_serial || std::to_string(serial) != id) {
      serial = first_hashed_serial + hash_text(id) % hashed_serials;
    }
    while (!by_serial_.emplace(serial, node).second) ++serial;
    serials_.push_back(serial);
  }
  directory_.resize(serials_.size());
  std::iota(directory_.begin(), directory_.end(), Node{0});
  std::ranges::sort(directory_, {}, [&](Node node) { return serials_[node]; });
}

std::span<const Node> Network::directory_from(std::uint64_t serial) const {
  return {
      std::ranges::lower_bound(directory_, serial, {}, [&](Node node) { return serials_[node]; }),
      directory_.end()};
}

void Network::assign_handles() {
  handles_.clear();
  by_handle_.clear();
  by_handle_.reserve(graph_->node_count());
  for (Node node = 0; node < graph_->node_count(); ++node) {
    const std::string_view id = graph_->ids.text(node);
    std::string name = default_handle(id);
    if (states_[node].remote) name += "@remote.example";
    if (const auto found = renamed_.find(id); found != renamed_.end()) name = found->second;
    by_handle_.emplace(lookup_key(name), node);
    handles_.push_back(std::move(name));
  }
}

void Network::rename(Node node, const std::string& name) {
  const std::string old_name = handle(account(node));
  const std::string new_name = conventions_.titles ? as_title(name) : name;
  if (by_handle(new_name).value_or(node) != node) {
    throw Error("the handle " + quote(new_name) + " is taken");
  }
  const std::string id(graph_->ids.text(node));
  former_handles_[lookup_key(old_name)] = id;
  renamed_[id] = new_name;
  assign_handles();
}

void Network::set_state(Node node, State state) {
  changed_states_[std::string(graph_->ids.text(static_cast<Node>(account(node))))] = state;
  apply_states();
}

std::string Network::default_handle(std::string_view graph_id) const {
  const bool number = graph_id.find_first_not_of(decimal_digits) == std::string_view::npos;
  std::string name(number ? conventions_.prefix : "");
  name.append(graph_id).append(conventions_.suffix);
  return conventions_.titles ? as_title(std::move(name)) : name;
}

std::string Network::lookup_key(std::string_view handle) const {
  return conventions_.ignore_case ? lower_case(handle) : std::string(handle);
}

Account Network::account(Node node) const {
  if (node >= graph_->node_count()) throw Error("the graph has no node " + std::to_string(node));
  return node;
}

std::uint64_t Network::serial(Account account) const {
  return account < lowest_fan ? serials_[account] : first_fan_serial + (account - lowest_fan);
}

std::string Network::handle(Account account) const {
  if (account < lowest_fan) return handles_[account];
  return default_handle(std::string(fan_prefix) + std::to_string(account - lowest_fan));
}

std::string Network::display_name(Account account) const {
  std::string name = handle(account);
  if (name.ends_with(conventions_.suffix)) name.resize(name.size() - conventions_.suffix.size());
  return as_title(std::move(name)) + " Doe";
}

std::vector<Account> Network::search(std::string_view text, std::uint64_t limit) const {
  const std::string prefix = lower_case(text);
  std::multimap<std::uint64_t, Account, std::greater<>> by_followers;
  for (Account account = 0; !prefix.empty() && account < handles_.size(); ++account) {
    const State state = states_[account];
    if (!state.gone && !state.hidden && !state.unlisted &&
        (lower_case(handles_[account]).starts_with(prefix) ||
         lower_case(display_name(account)).starts_with(prefix)))
      by_followers.emplace(count(account, Direction::in), account);
  }
  std::vector<Account> hits;
  for (const auto& [followers, account] : by_followers) {
    if (hits.size() < limit) hits.push_back(account);
  }
  return hits;
}

const Network::Celebrity* Network::celebrity_followed_by(Account fan) const {
  for (const Celebrity& celebrity : celebrities_) {
    if (fan >= celebrity.first_fan && fan - celebrity.first_fan < celebrity.fans) return &celebrity;
  }
  return nullptr;
}

std::optional<Account> Network::if_present(Account account) const {
  const bool present =
      account < lowest_fan ? !states_[account].gone : celebrity_followed_by(account) != nullptr;
  return present ? std::optional(account) : std::nullopt;
}

std::optional<Account> Network::by_serial(std::uint64_t serial) const {
  if (serial >= first_fan_serial && serial < first_hashed_serial) {
    return if_present(lowest_fan + (serial - first_fan_serial));
  }
  const auto found = by_serial_.find(serial);
  return found == by_serial_.end() ? std::nullopt : if_present(found->second);
}

std::optional<Account> Network::by_handle(std::string_view name) const {
  const std::string key = lookup_key(name);
  const auto [first, last] = by_handle_.equal_range(key);
  for (auto match = first; match != last; ++match) {
    if (handles_[match->second] == name) return if_present(match->second);
  }
  if (first != last) return if_present(first->second);

  if (name.size() <= fan_prefix.size()) return std::nullopt;
  const std::string_view rest = name.substr(fan_prefix.size());
  const auto number = to_number(rest.substr(0, rest.find_first_not_of(decimal_digits)));
  if (!number || !celebrity_followed_by(lowest_fan + *number)) return std::nullopt;
  const Account fan = lowest_fan + *number;
  return lookup_key(handle(fan)) == key ? std::optional(fan) : std::nullopt;
}

std::optional<Account> Network::by_former_handle(std::string_view name) const {
  const auto found = former_handles_.find(lookup_key(name));
  if (found == former_handles_.end()) return std::nullopt;
  const auto node = graph_->ids.find(found->second);
  return node ? if_present(*node) : std::nullopt;
}

List Network::whole_list(Account account, Direction direction, GoneAccounts gone) const {
  const bool undirected = !conventions_.directed;
  List result;
  if (account >= lowest_fan) {
    if (undirected || direction == Direction::out)
      result.nodes = {celebrity_followed_by(account)->node};
  } else {
    const auto node = static_cast<Node>(account);
    if (undirected && graph_->directed) {
      const auto out = graph_->out[node];
      const auto in = graph_->in[node];
      std::set_union(out.begin(), out.end(), in.begin(), in.end(),
                     std::back_inserter(result.nodes));
    } else {
      const auto row = graph_->neighbors(node, direction);
      result.nodes.assign(row.begin(), row.end());
    }
    if (options_.list_order == ListOrder::rotated) rotate_list(node, result.nodes);
    for (const Celebrity& celebrity : celebrities_) {
      if (celebrity.node == node && (undirected || direction == Direction::in)) {
        result.first_fan = celebrity.first_fan;
        result.fans = celebrity.fans;
      }
    }
  }
  if (gone == GoneAccounts::omit && any_gone_) {
    std::erase_if(result.nodes, [&](Node node) { return states_[node].gone; });
  }
  return result;
}

List Network::list(Account account, Direction direction, GoneAccounts gone) const {
  List result = whole_list(account, direction, gone);
  if (!options_.unlisted.empty())
    std::erase_if(result.nodes, [&](Node node) { return states_[node].unlisted; });
  const State flags = state(account);
  if (flags.short_list || flags.remote) {
    const std::uint64_t kept = result.size() / (flags.short_list ? 4 : 2);
    result.nodes.resize(std::min<std::uint64_t>(kept, result.nodes.size()));
    result.fans = kept - result.nodes.size();
  }
  return result;
}

bool Network::follows(Account from, Account to) const {
  if (from >= lowest_fan) return celebrity_followed_by(from)->node == to;
  return to < lowest_fan && std::ranges::binary_search(graph_->out[static_cast<Node>(from)], to);
}

std::uint64_t Network::count(Account account, Direction direction) const {
  // Some dialects give two counts for every entry of a page, so avoid copying rows.
  if (conventions_.directed && !any_gone_ && celebrities_.empty()) {
    return graph_->neighbors(static_cast<Node>(account), direction).size();
  }
  return whole_list(account, direction, GoneAccounts::omit).size();
}

}  // namespace wormpath::mock
