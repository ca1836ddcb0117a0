#include "formats/pair_weighing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

namespace wormpath {
namespace {

/// Two columns, and how many values they have in common.
struct ColumnPair {
  ColumnPair(const ColumnProfile& one, const ColumnProfile& other)
      : first(&one), second(&other), shared(one.shared_with(other)) {}

  IdColumns columns() const { return {first->index, second->index}; }
  bool has(const ColumnProfile* column) const { return column == first || column == second; }
  bool touches(const ColumnPair& other) const { return has(other.first) || has(other.second); }
  bool is_mixed() const { return first->is_text() != second->is_text(); }
  bool has_node_headings() const { return could_name_id_columns(first->heading, second->heading); }
  /// Whether shared values may be chance, as they are when a weight equals some node's number.
  bool is_numeric() const { return !first->is_text() && !second->is_text(); }
  std::size_t fewer_values() const { return std::min(first->values.size(), second->values.size()); }
  std::size_t more_values() const { return std::max(first->values.size(), second->values.size()); }
  /// Returns the Jaccard index of the two sets of values.
  double similarity() const {
    const std::size_t all = first->values.size() + second->values.size() - shared;
    return static_cast<double>(shared) / static_cast<double>(std::max<std::size_t>(all, 1));
  }

  const ColumnProfile* first;
  const ColumnProfile* second;
  std::size_t shared;
};

/// Counts the rows in which two columns have the same cell. The ends of a link seldom do.
std::size_t equal_rows(Sample data, const ColumnProfile& one, const ColumnProfile& other) {
  return static_cast<std::size_t>(std::ranges::count_if(data, [&](const SampleRow& row) {
    return !row[one.index].empty() && row[one.index] == row[other.index];
  }));
}

/// Whether the two columns have the same cell too often to be the ends of links.
bool often_agree(Sample data, const ColumnProfile& one, const ColumnProfile& other) {
  return equal_rows(data, one, other) * 4 > data.size();
}

/// Removes the later columns that mostly repeat an end of their row, as a game's winner does.
void remove_repeated_ends(Profiles& columns, Sample data) {
  if (often_agree(data, columns[0], columns[1])) return;
  const auto repeats_an_end = [&](const ColumnProfile& column) {
    return (equal_rows(data, column, columns[0]) + equal_rows(data, column, columns[1])) * 2 >
           column.filled;
  };
  columns.erase(std::remove_if(columns.begin() + 2, columns.end(), repeats_an_end), columns.end());
}

/// Returns "flags", "dates" or "measurements" if `column` holds such values where `other` holds
/// nodes. Returns "" if the two could be linked.
std::string_view unlike_nodes(const ColumnProfile& column, const ColumnProfile& other,
                              std::size_t column_count) {
  if (column.kind == other.kind || column.shared_with(other) > 0) return "";
  if (column.kind == ValueKind::flags) return "flags";
  if (column.kind == ValueKind::dates) return "dates";
  const bool is_beside_text = other.is_text() && column.filled > 3;
  if (column.kind == ValueKind::measurements && (is_beside_text || column_count > 2))
    return "measurements";
  const auto is_bit = [](const std::string& value) { return value == "0" || value == "1"; };
  return is_beside_text && std::ranges::all_of(column.values, is_bit) ? "flags" : "";
}

/// Whether the headings are those of one node's name and its id or account, as in a roster.
bool are_name_and_id(std::string_view name, std::string_view id) {
  const std::optional<NameRank> rank = rank_of_heading(id);
  const bool is_account = rank && rank->kind <= NameRank::Kind::service_account;
  return (folded_heading(name) == "name" || folded_heading(name) == "label") &&
         (is_account || folded_heading(id) == "id" || folded_heading(id) == "username");
}

/// Weighs the first two usable columns of a table against every other pair of its columns.
class PairWeighing {
 public:
  /// `columns` must have at least two members. The arguments must outlive this object.
  PairWeighing(const Profiles& columns, const Header& header, Sample data)
      : columns_(columns), leading_(columns[0], columns[1]), header_(header), data_(data) {
    constexpr std::size_t most_columns = 48;
    for (std::size_t second = 2; second < std::min(columns.size(), most_columns); ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        if (!columns[first].could_be_nodes() || !columns[second].could_be_nodes()) continue;
        const ColumnPair pair(columns[first], columns[second]);
        if (is_rival(pair)) {
          rivals_.push_back(pair);
        } else if (!alternative_ && fits_as_well(pair)) {
          alternative_ = pair.columns();
        }
      }
    }
    std::ranges::stable_sort(rivals_, std::greater(), &ColumnPair::shared);
  }

  /// Returns why the first two columns cannot be a network's, or "" if they can.
  std::string objection() const {
    for (const auto& [column, other] :
         {std::pair(leading_.second, leading_.first), std::pair(leading_.first, leading_.second)}) {
      const std::string_view kind = unlike_nodes(*column, *other, columns_.size());
      if (!kind.empty())
        return fmt::format("column {} holds {}, not nodes", column->index + 1, kind);
    }
    for (std::size_t column = leading_.first->index + 1; column < leading_.second->index;
         ++column) {
      const HeadingKind kind = kind_of_heading(header_[column]);
      if (kind == HeadingKind::unknown || kind == HeadingKind::node)
        return fmt::format("column {} is empty", column + 1);
    }
    if (are_name_and_id(leading_.first->heading, leading_.second->heading) ||
        are_name_and_id(leading_.second->heading, leading_.first->heading))
      return "the table lists nodes, and has no two columns of ids";
    return "";
  }

  /// Returns the only sensible reading, if there is one. `trusts_position` accepts the first two
  /// columns whenever the values do not speak against them.
  std::optional<IdColumns> reading(bool trusts_position) const {
    if (!rivals_.empty())
      return is_decisive(rivals_[0]) ? std::optional(rivals_[0].columns()) : std::nullopt;
    const bool stands = objection().empty() && (trusts_position || leading_stands());
    return stands ? std::optional(leading_.columns()) : std::nullopt;
  }

  /// Returns the columns to show as an example in a refusal.
  IdColumns likeliest() const { return (rivals_.empty() ? leading_ : rivals_[0]).columns(); }

  /// Returns two other columns that fit as well as the first two, if the first two are the reading.
  std::optional<IdColumns> alternative() const {
    return rivals_.empty() ? alternative_ : std::nullopt;
  }

 private:
  /// Whether the column looks like the number, the time or the context of a row.
  static bool is_row_label(const ColumnProfile& column) {
    return column.counts_rows || column.has_unix_times || !column.could_be_nodes() ||
           column.heading_kind == HeadingKind::context;
  }
  /// Returns the first of the two leading columns that `pair` leaves out.
  const ColumnProfile& left_out_by(const ColumnPair& pair) const {
    return pair.has(leading_.first) ? *leading_.second : *leading_.first;
  }
  bool leading_is_named() const { return leading_.has_node_headings() && !leading_.is_mixed(); }
  bool leading_is_linked() const {
    if (!leading_.is_numeric() || leading_is_named()) return leading_.shared > 0;
    return leading_.similarity() >= (leading_.first->counts_rows ? 0.5 : 0.4) &&
           leading_.first->heading_kind != HeadingKind::context &&
           leading_.second->heading_kind != HeadingKind::context;
  }
  /// Whether the headings of `pair` are those of nodes. After two ids, words such as "start" and
  /// "end" describe the link instead.
  bool is_named(const ColumnPair& pair) const {
    return pair.has_node_headings() && pair.first->kind == pair.second->kind &&
           (pair.touches(leading_) || leading_.is_mixed() || is_row_label(*leading_.first) ||
            is_row_label(*leading_.second));
  }

  /// Whether the headings or the values favor `pair` over the first two columns.
  bool is_rival(const ColumnPair& pair) const {
    if (is_named(pair) && !leading_is_named() && !leading_is_linked()) return true;
    if (pair.is_numeric() && !(is_named(pair) && pair.touches(leading_)))
      return is_numeric_rival(pair);
    if (pair.shared < 2) return false;
    // Two later columns may share values because they describe the two nodes, as their cities do.
    if (!pair.touches(leading_)) {
      return leading_is_named() || leading_is_linked() ? pair.shared > leading_.more_values()
                                                       : pair.shared > 2 * leading_.shared;
    }
    const bool is_favored = is_named(pair) || pair.shared > 2 * leading_.shared ||
                            is_row_label(left_out_by(pair)) ||
                            often_agree(data_, *leading_.first, *leading_.second);
    return is_favored && shares_as_much(pair);
  }

  /// Whether `pair` shares a clearly greater part of its values than the first two columns do.
  bool is_more_alike(const ColumnPair& pair) const {
    return pair.similarity() >= 0.4 && pair.similarity() > 1.5 * leading_.similarity();
  }
  /// Whether `pair` shares about as many values as the first two columns, or more.
  bool shares_as_much(const ColumnPair& pair) const {
    return pair.shared * 2 >= leading_.shared &&
           (pair.shared * 4 >= pair.fewer_values() || leading_.is_mixed() ||
            is_row_label(left_out_by(pair)));
  }

  /// Whether `pair` could hold the nodes just as the first two columns could. The second column of
  /// `pair` must not be one of those.
  bool fits_as_well(const ColumnPair& pair) const {
    const ColumnProfile& kept = *pair.first;
    const ColumnProfile& later = *pair.second;
    if (leading_is_named() || later.heading_kind == HeadingKind::context || pair.is_mixed())
      return false;
    if (!pair.touches(leading_)) {
      return pair.is_numeric() && leading_.is_numeric() && !leading_is_linked() &&
             pair.shared > leading_.more_values();
    }
    const ColumnProfile& left_out = left_out_by(pair);
    if (!pair.is_numeric()) {
      if (leading_is_linked()) return pair.shared >= 2 && shares_as_much(pair);
      return later.style == kept.style && !is_attribute(later, *leading_.first, *leading_.second);
    }
    if (later.has_unix_times) return false;
    if (pair.shared > 0 && is_set_apart(left_out, pair)) return true;
    if (data_.size() < 3) return false;
    if (is_more_alike(pair) &&
        (pair.shared >= 4 || equal_rows(data_, kept, later) < equal_rows(data_, kept, left_out)))
      return true;
    // The first sources of a sorted edge list cover only a part of the range of its nodes.
    const bool is_sorted =
        leading_.first->has_runs() && leading_.first->longest <= leading_.second->longest;
    const double overlap = kept.range_overlap(later);
    if (is_sorted && (overlap < 0.9 || &kept == leading_.first)) return false;
    const bool numbers_many_rows = left_out.counts_rows && data_.size() >= 10;
    return overlap >= 0.5 && (numbers_many_rows || overlap > 2 * kept.range_overlap(left_out));
  }

  /// Whether `column` has numbers that are much longer than those of `pair`, such as years or
  /// serial numbers beside short ids.
  bool is_set_apart(const ColumnProfile& column, const ColumnPair& pair) const {
    return leading_.shared == 0 && column.values.size() > 1 &&
           column.longest > std::max(pair.first->longest, pair.second->longest) + 1;
  }

  /// Most tables of numbers are edge lists with weights or times, so a rival needs much evidence.
  bool is_numeric_rival(const ColumnPair& pair) const {
    if (leading_is_linked() || (leading_is_named() && !leading_.first->counts_rows)) return false;
    const ColumnProfile& left_out = left_out_by(pair);
    if (leading_.first->is_text() && leading_.second->is_text() && !is_row_label(left_out))
      return false;
    if (pair.second->heading_kind == HeadingKind::context && !is_row_label(left_out)) return false;
    std::size_t least_shared = header_.headings.empty() ? 8 : 3;
    if (&left_out == leading_.first && is_set_apart(left_out, pair)) least_shared = 2;
    if (pair.shared >= least_shared && is_more_alike(pair))
      return pair.touches(leading_) || is_row_label(left_out);
    // The first rows of a large network share few values, but its two columns still look alike.
    const bool look_alike = pair.fewer_values() >= 20 &&
                            pair.first->longest == pair.second->longest &&
                            pair.more_values() * 2 <= pair.fewer_values() * 3;
    const bool is_unsorted_category = left_out.values.size() * 10 <= pair.fewer_values() &&
                                      left_out.changes > 2 * left_out.values.size();
    return look_alike && pair.touches(leading_) && is_unsorted_category;
  }

  /// Whether the rival with the most shared values leaves no other sensible reading.
  bool is_decisive(const ColumnPair& best) const {
    if (rivals_.size() > 1 && rivals_[1].shared * 2 >= best.shared) return false;
    const ColumnProfile& left_out = left_out_by(best);
    if (best.is_numeric() && !is_named(best)) {
      return best.similarity() >= 0.4 && is_row_label(left_out) && !left_out.counts_rows &&
             (left_out.could_be_nodes() || best.shared >= 20);
    }
    if (leading_is_linked() && leading_.shared * 2 >= best.shared) return false;
    if (leading_is_named() && !left_out.counts_rows) return false;
    return best.touches(leading_) || is_named(best) || is_row_label(left_out) ||
           best.shared > leading_.more_values();
  }

  /// Whether the first two columns are the only sensible reading, given that they have no rival.
  bool leading_stands() const {
    if (leading_is_linked() || leading_is_named()) return true;
    const ColumnProfile& first = *leading_.first;
    const ColumnProfile& second = *leading_.second;
    return std::all_of(columns_.begin() + 2, columns_.end(), [&](const ColumnProfile& column) {
      if (!column.could_be_nodes() || column.heading_kind == HeadingKind::context) return true;
      if (could_replace(column, first, second) || could_replace(column, second, first))
        return false;
      if (is_attribute(column, first, second) ||
          (column.kind != first.kind && column.kind != second.kind))
        return true;
      // With no shared value to go by, only the way in which the cells are written is evidence.
      return column.shared_with(first) + column.shared_with(second) == 0 &&
             (first.style == second.style ||
              (column.style != first.style && column.style != second.style));
    });
  }

  /// Whether `column` is as likely as `replaced` to be linked with `kept`. Those two are the
  /// leading columns.
  bool could_replace(const ColumnProfile& column, const ColumnProfile& replaced,
                     const ColumnProfile& kept) const {
    if (column.is_text() != kept.is_text() || column.has_unix_times) return false;
    if (replaced.heading_kind == HeadingKind::context) return true;
    if (column.is_text()) return leading_.is_mixed() && is_row_label(replaced);
    const bool is_varied = column.values.size() * 3 >= kept.values.size() * 2;
    if (replaced.is_text()) return is_varied && column.longest >= kept.longest;
    const bool is_long_serial =
        replaced.longest >= 10 && replaced.longest >= kept.longest + 4 &&
        (replaced.has_unix_times || replaced.values.size() == replaced.filled);
    return is_long_serial ||
           (replaced.counts_rows && replaced.index < kept.index && is_varied &&
            column.longest >= kept.longest && column.longest > 1 && leading_.similarity() < 0.3);
  }

  const Profiles& columns_;
  ColumnPair leading_;
  const Header& header_;
  Sample data_;
  std::optional<IdColumns> alternative_;
  std::vector<ColumnPair> rivals_;  ///< Those with the most shared values come first.
};

}  // namespace

PairEvidence weigh_column_pairs(Profiles columns, const Header& header, Sample data,
                                const ReadOptions& options) {
  remove_repeated_ends(columns, data);
  const PairWeighing weighing(columns, header, data);
  return {.reading = weighing.reading(header.headings.empty() && !options.delimiter.empty()),
          .alternative = weighing.alternative(),
          .likeliest = weighing.likeliest(),
          .objection = weighing.objection()};
}

}  // namespace wormpath
