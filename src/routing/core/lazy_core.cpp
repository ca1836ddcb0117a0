#include "routing/core/lazy_core.hpp"

#include <algorithm>
#include <iterator>

namespace wormpath {

LazyCore::LazyCore(Knowledge& knowledge, const Rings& rings)
    : knowledge_(knowledge), rings_(rings) {
  ranks_.fit(knowledge.nodes().count());
  for (Node rank = 0; rank < rings.members().size(); ++rank)
    ranks_.edit(rings.members()[rank]) = rank;
}

std::span<const Node> LazyCore::entries(Node node) const {
  return rings_.is_inner(node) ? std::span(&ranks_[node], 1) : ranks_next_to(node);
}

std::span<const Node> LazyCore::ranks_next_to(Node node) const {
  const auto [place, is_new] = next_to_.try_emplace(node);
  std::vector<Node>& ranks = place->second;
  if (!is_new) return ranks;
  for (const Node neighbor : knowledge_.graph().edges(node)) {
    if (rings_.is_inner(neighbor)) ranks.push_back(ranks_[neighbor]);
  }
  std::ranges::sort(ranks);
  return ranks;
}

Node LazyCore::best_entry(std::span<const Node> nodes) const {
  std::vector<Node> ranks;
  for (const Node node : nodes) std::ranges::copy(entries(node), std::back_inserter(ranks));
  std::ranges::sort(ranks);
  if (ranks.size() == 1) return ranks.front();
  for (const Node rank : ranks) knowledge_.loader().load_lists(member(rank));
  return *std::ranges::max_element(
      ranks, {}, [&](Node rank) { return knowledge_.lists().entries({member(rank)}).size(); });
}

bool LazyCore::is_next_to(Node rank, Node node) const {
  const auto edges = knowledge_.graph().edges(member(rank));
  return std::ranges::find(edges, node) != edges.end();
}

// Each ball grows from an artificial root, whose neighbors are the nodes of `from` or of `to`.
bool LazyCore::connect(std::span<const Node> from, std::span<const Node> to,
                       std::vector<Node>& path) {
  const auto root = static_cast<Node>(size());
  const auto finish_at = [&](Node meeting) {
    balls_[0].append_path_from_root(meeting, path);
    path.pop_back();
    balls_[1].append_path_to_root(meeting, path);
    std::erase(path, root);
    return true;
  };
  for (Ball& ball : balls_) ball.restart(root);
  for (int turn = 0; !balls_[0].frontier().empty() && !balls_[1].frontier().empty(); ++turn) {
    const bool second_is_smaller = balls_[1].frontier().size() < balls_[0].frontier().size();
    const int side = turn < 2 ? turn : static_cast<int>(second_is_smaller);
    Ball& ball = balls_[side];
    for (std::uint32_t i = ball.frontier_begin(); i < ball.frontier_end(); ++i) {
      const Node rank = ball[i];
      for (const Node next : rank != root ? neighbors(rank) : side == 0 ? from : to) {
        if (ball.contains(next)) continue;
        ball.add(next, rank);
        if (balls_[1 - side].contains(next)) return finish_at(next);
      }
    }
    ball.close_layer();
  }
  return false;
}

}  // namespace wormpath
