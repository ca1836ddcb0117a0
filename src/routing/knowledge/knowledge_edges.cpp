// Knowledge: keeping the edges true to the facts.
#include <algorithm>
#include <utility>

#include "routing/knowledge/knowledge.hpp"

namespace wormpath {

void Knowledge::build_rows() {
  has_rows_ = true;
  rows_.fit(node_count_);
  if (!arrivals_.empty() && !by_node_) size_rows();
  for (const auto& [query, requests] : arrivals_) update_rows(query);
  for (const auto& [from, to] : std::exchange(early_links_, {})) update_edge({from}, to);
}

// A whole store can arrive at once. Sizing the rows first spares nearly all of the regrowing.
void Knowledge::size_rows() {
  std::array<std::vector<std::uint32_t>, 2> mentions;
  for (std::size_t i = 0; i < (traits_.directed ? 2U : 1U); ++i) mentions[i].resize(node_count_);
  for (const auto& [query, requests] : arrivals_) {
    auto& counts = mentions[own_->side({query.node, opposite(query.direction)})];
    for (const Node neighbor : list(query)) ++counts[neighbor];
  }
  for (std::size_t i = 0; i < 2; ++i) {
    for (Node node = 0; node < mentions[i].size(); ++node) {
      const Query query{node, static_cast<Direction>(i)};
      rows_.reserve(query,
                    std::max(mentions[i][node], static_cast<std::uint32_t>(list(query).size())));
    }
  }
}

// Facts are weighed only where the list and the rows differ and another fact could be the reason.
// On a network that holds still and hides nothing, that is nowhere.
void Knowledge::update_rows(Query query) {
  const Direction back = opposite(query.direction);
  const auto bit_of = [&](Direction direction) { return 1U << own_->side({0, direction}); };
  const auto can_deny = [&](Query other) { return paired_ || state(other) == ListState::complete; };
  in_rows_[query.node] |= bit_of(query.direction);
  const std::span<const Node> known = rows_[query];
  for (const Node neighbor : known) marks_[neighbor] = 1;
  std::size_t confirmed = 0;
  scratch_.clear();
  for (const Node neighbor : list(query)) {
    if (marks_[neighbor] != 0) {
      marks_[neighbor] = 0;
      ++confirmed;
    } else if (gone(neighbor)) {
      note_lost_edge(query, neighbor);
    } else {
      const bool disputed =
          ((in_rows_[neighbor] & bit_of(back)) != 0 && can_deny({neighbor, back})) ||
          evidence_.has_facts_besides_lists(query.node, neighbor);
      if (!disputed || holds(query, neighbor)) scratch_.push_back(neighbor);
    }
  }
  if (confirmed != known.size()) {
    const bool denies = can_deny(query);
    revision_ += rows_.remove_if(query, [&](Node neighbor) {
      return std::exchange(marks_[neighbor], 0) != 0 && denies && !holds(query, neighbor) &&
             !may_be_unconfirmed(query, neighbor);
    });
  }
  rows_.add(query, scratch_);
}

void Knowledge::update_edge(Query query, Node neighbor) {
  for (const auto& [own, other] :
       {std::pair(query, neighbor), {{neighbor, opposite(query.direction)}, query.node}}) {
    if (gone(other)) return note_lost_edge(own, other);
  }
  const auto row = rows_[query];
  const auto mirror = rows_[{neighbor, opposite(query.direction)}];
  const bool there = row.size() <= mirror.size() ? std::ranges::count(row, neighbor) > 0
                                                 : std::ranges::count(mirror, query.node) > 0;
  if (there == holds(query, neighbor) || (there && may_be_unconfirmed(query, neighbor))) return;
  if (there) {
    revision_ += rows_.remove_if(query, [&](Node other) { return other == neighbor; });
  } else {
    rows_.add(query, {&neighbor, 1});
  }
}

// An edge that holds against an empty list shows that list to be a private one.
bool Knowledge::holds(Query query, Node neighbor) {
  if (!evidence_.joined(query, neighbor)) return false;
  for (const Query end : {query, Query{neighbor, opposite(query.direction)}}) {
    const bool mutual_half_is_empty =
        paired_ == Edges::mutual && evidence_.may_be_private({end.node, Direction::in});
    if (state(end) == ListState::complete &&
        (paired_
             ? mutual_half_is_empty || (list(end).empty() && evidence_.may_be_private({end.node}))
             : evidence_.may_be_private(end))) {
      own_->set_state(end, ListState::hidden);
      if (by_node_) ++revision_;  // A search under way may have taken it for closed.
    }
  }
  return true;
}

void Knowledge::note_lost_edge(Query query, Node gone_node) {
  lost_edges_.emplace(gone_node, query);
  if (!traits_.lists_gone_nodes && !is_avoided(gone_node))
    ++gone_neighbors_[{query.node, own_->side(query)}];
}

void Knowledge::avoid(Node node) {
  avoided_.resize(std::max<std::size_t>(avoided_.size(), node + 1));
  avoided_[node] = true;
  ++revision_;
  if (lost_edges_.contains(node)) recount_gone_neighbors();
}

void Knowledge::stop_avoiding() {
  if (std::exchange(avoided_, {}).empty()) return;
  ++revision_;
  recount_gone_neighbors();
}

void Knowledge::recount_gone_neighbors() {
  gone_neighbors_.clear();
  for (const auto& [node, query] : std::exchange(lost_edges_, {})) note_lost_edge(query, node);
}

void Knowledge::restore_lost_edges(Node node) {
  for (auto lost = lost_edges_.extract(node); !lost.empty(); lost = lost_edges_.extract(node)) {
    const Query query = lost.mapped();
    const auto border = gone_neighbors_.find({query.node, own_->side(query)});
    if (border != gone_neighbors_.end() && !is_avoided(node) && --border->second == 0)
      gone_neighbors_.erase(border);
    update_edge(query, node);
  }
}

}  // namespace wormpath
