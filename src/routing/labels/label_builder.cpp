// The index is built by one pruned breadth-first search from each node, best-ranked first. A search
// stops wherever the labels of better-ranked hubs already give the distance, so later searches stay
// small.
#include "routing/labels/label_builder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "routing/labels/importance.hpp"

namespace wormpath {

class LabelBuilder {
 public:
  /// Whether the distances to the best-ranked hubs are kept in rows of bytes (see LabelIndex).
  enum class Rows : std::uint8_t { allowed, none };

  LabelBuilder(const Adjacency& graph, const LabelIndex::BuildOptions& options, Rows rows)
      : options_(options),
        count_(graph.node_count()),
        labels_(count_),
        next_hops_(is_mll() ? 0 : count_),
        shortcuts_(count_),
        from_root_(count_, far),
        depth_(count_, far),
        via_(count_) {
    index_.set_node_count(count_);
    index_.row_hubs_ = rows == Rows::allowed && is_mll()
                           ? std::min(LabelIndex::most_row_hubs, count_ / 32 * 16)
                           : 0;
    bytes_ = count_ * index_.row_hubs_;
    if (bytes_ <= options.memory_limit) index_.rows_.assign(bytes_, LabelIndex::not_in_row);
    rank_nodes(graph);
  }

  std::optional<LabelIndex> build() {
    for (Node root = 0; root < count_; ++root) {
      if (bytes_ <= options_.memory_limit) search_from(root);
      if (too_deep_for_rows_) return std::nullopt;
      if (bytes_ > options_.memory_limit) {
        throw Error(ErrorKind::index_limit,
                    fmt::format("the label index needs more than its limit of {} MB (reached after "
                                "{} of {} nodes); "
                                "use a smaller core, method h, or a higher $(index_memory)",
                                options_.memory_limit >> 20, root + 1, count_));
      }
      if (options_.keep_going && !options_.keep_going(root + 1)) return std::nullopt;
    }
    index_.label_ends_ = flatten(labels_, index_.labels_);
    flatten(next_hops_, index_.next_hops_);
    index_.shortcut_ends_ = flatten(shortcuts_, index_.shortcuts_);
    return std::move(index_);
  }

  bool too_deep_for_rows() const { return too_deep_for_rows_; }

 private:
  static constexpr std::uint32_t far = 1U << 30;
  static constexpr Node nobody = ~Node{0};

  bool is_mll() const { return options_.kind == LabelIndex::Kind::mll; }

  void rank_nodes(const Adjacency& graph) {
    const std::vector<Node>& order = index_.node_at_ = order_by_importance(graph);
    index_.rank_of_.resize(count_);
    for (Node rank = 0; rank < count_; ++rank) index_.rank_of_[order[rank]] = rank;

    std::vector<std::uint64_t> offsets{0};
    std::vector<Node> targets;
    targets.reserve(graph.entry_count());
    for (const Node node : order) {
      for (const Node neighbor : graph[node]) targets.push_back(index_.rank_of_[neighbor]);
      // Neighbors are sorted worst-ranked first, so that a search can stop at the first one that
      // outranks its root.
      std::sort(targets.data() + offsets.back(), targets.data() + targets.size(), std::greater());
      offsets.push_back(targets.size());
    }
    ranked_ = Adjacency(std::move(offsets), std::move(targets));
  }

  // For PLL, `via_` is the parent. For MLL it is the best-ranked interior node on any shortest path
  // from the root, which takes the minimum over all predecessors.
  void search_from(Node root) {
    for (const auto entry : labels_[root]) from_root_[index_.hub(entry)] = index_.distance(entry);
    queue_.assign(1, root);
    depth_[root] = 0;
    via_[root] = nobody;
    std::size_t layer_begin = 0;
    for (std::uint32_t depth = 0; layer_begin < queue_.size(); ++depth) {
      too_deep_for_rows_ = index_.row_hubs_ > 0 && depth > LabelIndex::longest_in_row;
      if (too_deep_for_rows_) return;
      keep_uncovered(root, std::span(queue_).subspan(layer_begin), depth);
      layer_begin = queue_.size();
      for (const Node node : uncovered_) {
        record(root, node, depth);
        expand(root, node, depth);
      }
    }
    for (const Node node : queue_) depth_[node] = far;
    for (const auto entry : labels_[root]) from_root_[index_.hub(entry)] = far;
  }

  // Keeps the nodes to which earlier hubs give no path this short. Memory latency dominates the
  // time, so rows and labels are checked in separate passes that prefetch what comes next.
  void keep_uncovered(Node root, std::span<const Node> layer, std::uint32_t depth) {
    constexpr std::size_t ahead = 6;
    uncovered_.clear();
    for (std::size_t i = 0; i < layer.size(); ++i) {
      if (i + ahead < layer.size()) index_.prefetch_row(layer[i + ahead]);
      if (index_.row_hubs_ > 0 && index_.least_sum(index_.row(root), index_.row(layer[i])) <= depth)
        continue;
      uncovered_.push_back(layer[i]);
      __builtin_prefetch(&labels_[layer[i]]);
    }
    const auto covers = [&](LabelIndex::Entry entry) {
      return from_root_[index_.hub(entry)] + index_.distance(entry) <= depth;
    };
    std::size_t kept = 0;
    for (std::size_t i = 0; i < uncovered_.size(); ++i) {
      const auto& coming = labels_[uncovered_[std::min(i + 2, uncovered_.size() - 1)]];
      for (std::size_t entry = 0; entry < coming.size(); entry += 16)
        __builtin_prefetch(&coming[entry]);
      if (std::ranges::any_of(labels_[uncovered_[i]], covers)) continue;
      __builtin_prefetch(ranked_[uncovered_[i]].data());
      uncovered_[kept++] = uncovered_[i];
    }
    uncovered_.resize(kept);
  }

  void expand(Node root, Node node, std::uint32_t depth) {
    const Node via = !is_mll() ? node : node == root ? nobody : std::min(via_[node], node);
    for (const Node neighbor : ranked_[node]) {
      if (neighbor <= root) break;
      if (depth_[neighbor] == far) {
        depth_[neighbor] = depth + 1;
        via_[neighbor] = via;
        queue_.push_back(neighbor);
      } else if (depth_[neighbor] == depth + 1) {
        via_[neighbor] = std::min(via_[neighbor], via);
      }
    }
  }

  void record(Node root, Node node, std::uint32_t depth) {
    if (index_.distance(depth) != depth) {
      throw Error(
          ErrorKind::index_limit,
          fmt::format("paths of {} hops are too long for a label index; use method h", depth));
    }
    const auto entry = index_.pack(root, depth);
    if (root < index_.row_hubs_) {
      index_.rows_[node * index_.row_hubs_ + root] = static_cast<std::uint8_t>(depth);
    } else {
      labels_[node].push_back(entry);
      bytes_ += sizeof entry;
    }
    if (!is_mll()) {
      next_hops_[node].push_back(via_[node]);
      bytes_ += sizeof(Node);
    } else if (node != root && via_[node] > node) {
      shortcuts_[node].push_back({entry, via_[node]});
      bytes_ += sizeof(LabelIndex::Shortcut);
    }
  }

  /// Moves the rows into one array, freeing each, and returns where they start and end.
  template <class T>
  static std::vector<std::uint64_t> flatten(std::vector<std::vector<T>>& rows,
                                            ZeroedVector<T>& all) {
    std::vector<std::uint64_t> ends{0};
    for (const auto& row : rows) ends.push_back(ends.back() + row.size());
    all.reserve(ends.back());
    for (auto& row : rows) {
      all.insert(all.end(), row.begin(), row.end());
      std::vector<T>().swap(row);
    }
    return ends;
  }

  const LabelIndex::BuildOptions& options_;
  std::size_t count_;
  LabelIndex index_;
  Adjacency ranked_;
  std::vector<std::vector<LabelIndex::Entry>> labels_;
  std::vector<std::vector<Node>> next_hops_;
  std::vector<std::vector<LabelIndex::Shortcut>> shortcuts_;
  std::vector<std::uint32_t> from_root_;
  std::vector<std::uint32_t> depth_;
  std::vector<Node> via_;
  std::vector<Node> queue_;
  std::vector<Node> uncovered_;
  std::size_t bytes_ = 0;
  bool too_deep_for_rows_ = false;
};

std::optional<LabelIndex> build_label_index(const Adjacency& graph,
                                            const LabelIndex::BuildOptions& options) {
  {
    LabelBuilder builder(graph, options, LabelBuilder::Rows::allowed);
    auto index = builder.build();
    if (!builder.too_deep_for_rows()) return index;
  }
  return LabelBuilder(graph, options, LabelBuilder::Rows::none).build();
}

}  // namespace wormpath
