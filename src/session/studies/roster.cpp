#include "session/studies/roster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "studies/shuffle.hpp"
#include "wormpath/text.hpp"

namespace wormpath {

void Roster::add_node(std::uint16_t group, Node node, std::string_view id) {
  entries_.push_back({random_key(context_.seed + group, id), group, node});
}

void Roster::add_names(std::uint16_t group, std::span<const std::string> names) {
  tallies_[group].names += names.size();
  tallies_[group].unchecked += names.size();
  OpenSource& source = context_.call.source();
  for (const std::string& name : names) {
    if (const Graph* graph = source.graph()) {
      const Resolved found = source.oracle().resolve({.names = {&name, 1}, .allowance = 0}).front();
      if (found.node && *found.node < graph->node_count()) {
        add_node(group, *found.node, graph->ids.text(*found.node));
        continue;
      }
    }
    std::string normal_form = name;
    if (const HttpOracle* api = source.api()) {
      const TypedName typed = api->endpoint().names().read(name);
      if (typed.kind == TypedName::Kind::id) named_ids_.emplace(group, normal_form = typed.text);
      if (typed.kind == TypedName::Kind::handle) normal_form = "@" + typed.text;
    }
    entries_.push_back({random_key(context_.seed + group, normal_form), group, {}, name});
  }
}

void Roster::add_nodes(std::uint16_t group, std::span<const Node> nodes) {
  tallies_[group].names += nodes.size();
  tallies_[group].unchecked += nodes.size();
  for (const Node node : nodes) {
    const std::string id = context_.call.source().oracle().id(node);
    add_node(group, node, id);
    named_ids_.emplace(group, id);
  }
}

void Roster::add_whole_graph(const Graph& graph) {
  tallies_[0].names = tallies_[0].unchecked = graph.node_count();
  for (Node node = 0; node < graph.node_count(); ++node) add_node(0, node, graph.ids.text(node));
}

void Roster::put_in_order() {
  const auto order = [](const Entry& entry) { return std::tie(entry.key, entry.group); };
  std::ranges::sort(entries_, {}, order);
  std::vector<Entry> different;
  for (Entry& entry : entries_) {
    if (different.empty() || order(entry) != order(different.back())) {
      different.push_back(std::move(entry));
    } else {
      ++tallies_[entry.group].repeated;
      --tallies_[entry.group].unchecked;
    }
  }
  entries_ = std::move(different);
}

Stop Roster::reach(std::size_t count) {
  // A larger pool than this many times the sample's people would hardly narrow an interval.
  constexpr std::size_t pool_factor = 6;
  if (context_.call.source().graph() != nullptr) return examine(entries_.size());
  const std::size_t at_once = context_.counts_at_once();
  const auto pool_needs_more = [&] {
    // Filling the pool takes at most one request for each person of the sample.
    return fills_pool_ahead_ && people_.size() < pool_factor * count && next_ < at_once * count;
  };
  while (!is_complete() && (people_.size() < count || pool_needs_more())) {
    const std::size_t missing = count - std::min(count, people_.size());
    if (const Stop stop = examine(std::max(at_once, missing / at_once * at_once));
        stop != Stop::none)
      return stop;
  }
  return Stop::none;
}

Stop Roster::examine(std::size_t count) {
  std::span<Entry> entries =
      std::span(entries_).subspan(next_, std::min(count, entries_.size() - next_));
  if (entries.empty()) return Stop::none;
  const Stop lookup_stop = look_up(entries);
  const auto is_screened = [](const Entry& entry) {
    return entry.node && *entry.node < first_unidentified_node;
  };
  std::vector<Node> nodes;
  for (const Entry& entry : entries) {
    if (is_screened(entry)) nodes.push_back(entry.node.value());
  }
  const Screenings screenings = screen_accounts(context_.call, nodes, context_.options.min_follows,
                                                context_.options.min_followers);
  auto screening = screenings.verdicts.begin();
  for (const Entry& entry : entries) {
    if (is_screened(entry) && screening == screenings.verdicts.end()) return screenings.stop;
    admit(entry, is_screened(entry) ? *screening++ : Screening{});
    ++next_;
  }
  return lookup_stop;
}

Stop Roster::look_up(std::span<Entry>& entries) {
  std::vector<std::string> names;
  for (const Entry& entry : entries) {
    if (!entry.node) names.push_back(entry.name);
  }
  if (names.empty()) return Stop::none;
  const std::vector<Resolved> lookups = context_.call.source().oracle().resolve({.names = names});
  auto lookup = lookups.begin();
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (entries[i].node) continue;
    if (lookup->stop != Stop::none) {
      entries = entries.first(i);
      return lookup->stop;
    }
    identify(entries[i], *lookup++);
  }
  return Stop::none;
}

void Roster::identify(Entry& entry, const Resolved& lookup) {
  const Graph* graph = context_.call.source().graph();
  if (!lookup.refusal.empty()) {
    context_.warn_about_name(context_.call.notifier.respell(lookup.refusal) + ".");
  } else if (lookup.failed) {
    const Node node = first_unidentified_node + static_cast<Node>(context_.unidentified.size());
    context_.unidentified.emplace(node, Person{.node = node, .id = entry.name, .name = entry.name});
    context_.warn_about_name(
        fmt::format("The service does not say who {} is, so their pairs count as undecided.",
                    excerpt(entry.name)));
    entry.node = node;
  } else if (lookup.node && (graph == nullptr || *lookup.node < graph->node_count())) {
    entry.node = lookup.node;
  } else {
    context_.warn_about_name(fmt::format("Not found, and so left out: {}.", excerpt(entry.name)));
  }
}

void Roster::admit(const Entry& entry, const Screening& screening) {
  GroupTally& tally = tallies_[entry.group];
  --tally.unchecked;
  if (!entry.node) {
    ++tally.not_found;
    return;
  }
  const Node node = *entry.node;
  const auto id = [&] { return context_.call.source().oracle().id(node); };
  const bool is_also_named_by_id = !named_ids_.empty() && node < first_unidentified_node &&
                                   named_ids_.contains({entry.group, id()}) &&
                                   entry.key != random_key(context_.seed + entry.group, id());
  if (is_also_named_by_id || !seen_.insert(std::uint64_t{entry.group} << 32U | node).second) {
    ++tally.repeated;
  } else if (screening.verdict == Screening::Verdict::gone) {
    ++tally.not_found;
    context_.warn_about_name(fmt::format("Not found, and so left out: {}.",
                                         excerpt(entry.name.empty() ? id() : entry.name)));
  } else if (context_.avoided.contains(node)) {
    ++tally.avoided;
  } else if (screening.verdict == Screening::Verdict::too_small) {
    ++tally.too_small;
  } else {
    ++tally.members;
    const std::optional<Sizes> sizes = sizes_of(screening.counts);
    people_.push_back({.node = node, .group = entry.group, .sizes = sizes.value_or(Sizes{})});
    pool_.add_draw({&sizes, 1});
  }
}

}  // namespace wormpath
