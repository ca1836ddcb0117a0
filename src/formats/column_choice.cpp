#include "formats/column_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <vector>

#include "formats/column_profile.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

using Profiles = std::vector<ColumnProfile>;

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

/// Returns the columns whose headings do not rule out that they hold nodes.
Profiles usable_columns(const Header& header, Sample data, std::size_t needed) {
  Profiles columns = profile_columns(header, data);
  std::erase_if(columns, [](auto& column) { return column.heading_kind == HeadingKind::measure; });
  if (columns.size() <= needed) return columns;
  // An "id" numbers the links in "id,u,v", but is the person who names friends in
  // "id,friend1,friend2".
  const bool numbers_links = needed == 2 && columns[0].counts_rows &&
                             folded_heading(columns[0].heading) == "id" &&
                             could_name_id_columns(columns[1].heading, columns[2].heading) &&
                             columns[1].is_text() == columns[2].is_text() &&
                             !folded_heading(columns[1].heading).starts_with("friend");
  if (numbers_links || columns[0].heading_kind == HeadingKind::index)
    columns.erase(columns.begin());
  if (needed != 2 || often_agree(data, columns[0], columns[1])) return columns;
  // A column that mostly repeats an end of its row, such as a game's winner, has no other nodes.
  const auto repeats_an_end = [&](const ColumnProfile& column) {
    return (equal_rows(data, column, columns[0]) + equal_rows(data, column, columns[1])) * 2 >
           column.filled;
  };
  columns.erase(std::remove_if(columns.begin() + 2, columns.end(), repeats_an_end), columns.end());
  return columns;
}

/// Whether `column` evidently describes the rows, if `first` and `last` are the columns of nodes.
bool is_attribute(const ColumnProfile& column, const ColumnProfile& first,
                  const ColumnProfile& last) {
  const std::size_t values = column.values.size();
  const bool is_category =
      values * 2 <= last.values.size() &&
      (values <= first.values.size() || (first.is_text() && first.changes == 1));
  return !column.is_text() || column.heading_kind == HeadingKind::context || is_category ||
         column.filled * 2 <= last.filled;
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

  bool is_more_alike(const ColumnPair& pair) const {
    return pair.similarity() >= 0.4 && pair.similarity() > 1.5 * leading_.similarity();
  }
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
      return column.shared_with(first) + column.shared_with(second) == 0 &&
             (first.style == second.style ||
              (column.style != first.style && column.style != second.style));
    });
  }

  /// Whether `column` is as likely as `doubted` to be linked with `kept`. Those two are the leading
  /// columns.
  bool could_replace(const ColumnProfile& column, const ColumnProfile& doubted,
                     const ColumnProfile& kept) const {
    if (column.is_text() != kept.is_text() || column.has_unix_times) return false;
    if (doubted.heading_kind == HeadingKind::context) return true;
    if (column.is_text()) return leading_.is_mixed() && is_row_label(doubted);
    const bool is_varied = column.values.size() * 3 >= kept.values.size() * 2;
    if (doubted.is_text()) return is_varied && column.longest >= kept.longest;
    const bool is_long_serial = doubted.longest >= 10 && doubted.longest >= kept.longest + 4 &&
                                (doubted.has_unix_times || doubted.values.size() == doubted.filled);
    return is_long_serial ||
           (doubted.counts_rows && doubted.index < kept.index && is_varied &&
            column.longest >= kept.longest && column.longest > 1 && leading_.similarity() < 0.3);
  }

  const Profiles& columns_;
  ColumnPair leading_;
  const Header& header_;
  Sample data_;
  std::optional<IdColumns> alternative_;
  std::vector<ColumnPair> rivals_;  ///< Those with the most shared values come first.
};

/// Whether the columns called "from" and "to" hold a range of dates or years beside two other
/// columns.
bool is_time_range(const Header& header, Sample data, IdColumns named) {
  if (header.headings.size() < 4 || !folded_heading(header[named.source]).starts_with("from"))
    return false;
  const auto is_time = [](std::string_view cell) {
    return is_quantity(cell) && (cell.starts_with("19") || cell.starts_with("20")) &&
           (cell.size() == 4 || (cell.size() > 4 && cell[4] == '-'));
  };
  return named.source > 1 && column_is(data, named.source, is_time) &&
         column_is(data, named.target, is_time);
}

/// Returns a column as the user can type it in any shell.
std::string typed_column(const Header& header, std::size_t column) {
  const std::string_view heading = header[column];
  const bool is_plain = !heading.empty() && heading.size() < 32 && !is_digit(heading[0]) &&
                        ascii_lowercase(heading).find_first_not_of(
                            "abcdefghijklmnopqrstuvwxyz0123456789_") == std::string::npos &&
                        std::ranges::count(header.headings, heading) == 1;
  return is_plain ? std::string(heading) : std::to_string(column + 1);
}

/// Returns what to add to the advice to pass numbers, which would leave an unknown header as data.
std::string_view header_advice(const Header& header) {
  return header.headings.empty() ? ", or by heading if that row is a header" : "";
}

void require_column_count(const Table& table, const ReadOptions& options, std::size_t count,
                          std::string_view advice) {
  if (options.columns.size() != count) table.fail(0, fmt::format("$(columns) takes {}", advice));
}

/// Returns the column that the headings name as that of the names, unless others fit as well.
std::optional<std::size_t> named_name_column(const Header& header, const Profiles& columns) {
  using Kind = NameRank::Kind;
  std::vector<std::tuple<Kind, std::size_t, std::size_t>> ranked;
  for (std::size_t column = 0; column < header.headings.size(); ++column) {
    if (const auto rank = rank_of_heading(header[column]))
      ranked.emplace_back(rank->kind, rank->place, column);
  }
  if (ranked.empty()) return std::nullopt;
  std::ranges::sort(ranked);
  const auto [kind, place, index] = ranked[0];
  const std::optional<Kind> next_kind =
      ranked.size() > 1 ? std::optional(std::get<Kind>(ranked[1])) : std::nullopt;
  if (kind == Kind::service_account && (next_kind == kind || next_kind == Kind::any_account))
    return std::nullopt;
  if (kind == Kind::other_account && next_kind) return std::nullopt;
  const auto named = std::ranges::find(columns, std::size_t{index}, &ColumnProfile::index);
  const bool may_count_rows =
      named != columns.end() && named->counts_rows && folded_heading(named->heading) == "id";
  if (named == columns.end() || (kind != Kind::personal_name && !may_count_rows)) return index;
  // A roster has people's names or row numbers beside their accounts, under any heading.
  const bool is_alone = std::ranges::all_of(columns, [&](const ColumnProfile& other) {
    return &other == &*named || is_attribute(other, *named, *named) ||
           other.kind == ValueKind::phrases || folded_heading(other.heading) == "label" ||
           (may_count_rows && folded_heading(other.heading) == "name");
  });
  return is_alone ? std::optional(index) : std::nullopt;
}

}  // namespace

PairChoice choose_pair_columns(const Table& table, const Header& header,
                               const ReadOptions& options) {
  if (!options.columns.empty()) {
    require_column_count(table, options, 2, "two columns here, the source and the target");
    const IdColumns chosen{header.select(table, options.columns[0], "columns"),
                           header.select(table, options.columns[1], "columns")};
    if (chosen.source == chosen.target) table.fail(0, "$(columns) takes two different columns");
    return {chosen, true};
  }
  const Sample data = table.sample().subspan(header.rows_above_data);
  const std::optional<IdColumns> named = named_id_columns(header.headings);
  if (named && !is_time_range(header, data, *named)) return {*named, true};

  const auto refusal = [&](std::string_view cause, IdColumns example) {
    return fmt::format(
        "{}. {}; name the columns of the source and the target, as in $(columns) {},{}{}", cause,
        header.describe(table), typed_column(header, example.source),
        typed_column(header, example.target), header_advice(header));
  };
  const Profiles columns = usable_columns(header, data, 2);
  if (columns.size() < 2) {
    const bool has_measure =
        std::ranges::count(header.headings, HeadingKind::measure, kind_of_heading) > 0;
    if (data.empty() || (!has_measure && widest(data) <= 2)) return {};
    return {.refusal = refusal("the table has no two columns of ids", {})};
  }
  const PairWeighing weighing(columns, header, data);
  if (auto chosen = weighing.reading(header.headings.empty() && !options.delimiter.empty())) {
    if (are_in_reverse_order(header[chosen->source], header[chosen->target]))
      std::swap(chosen->source, chosen->target);
    const std::optional<IdColumns> other = weighing.alternative();
    if (!other) return {*chosen};
    return {.columns = *chosen,
            .warning = fmt::format(
                "ids come from columns {} and {}, but columns {} and {} could hold them too. {}; "
                "choose with --columns {},{} or --columns {},{}",
                chosen->source + 1, chosen->target + 1, other->source + 1, other->target + 1,
                header.describe(table), typed_column(header, chosen->source),
                typed_column(header, chosen->target), typed_column(header, other->source),
                typed_column(header, other->target))};
  }
  std::string cause = weighing.objection();
  if (cause.empty()) {
    cause = columns[0].counts_rows ? "the first column could hold ids or row numbers"
                                   : "more than two columns could hold the nodes";
  }
  return {.columns = {columns[0].index, columns[1].index},
          .refusal = refusal(cause, weighing.likeliest())};
}

std::size_t choose_name_column(const Table& table, const Header& header,
                               const ReadOptions& options) {
  if (!options.columns.empty()) {
    require_column_count(table, options, 1, "one column for a list of names");
    return header.select(table, options.columns[0], "columns");
  }
  if (const std::optional<std::size_t> fixed = table.facts().node_column) return *fixed;
  const Sample data = table.sample().subspan(header.rows_above_data);
  if (widest(data) <= 1 && header.headings.size() <= 1) return 0;
  Profiles columns = usable_columns(header, data, 1);
  if (const std::optional<std::size_t> named = named_name_column(header, columns)) {
    if (options.warning && data.size() > 1 && is_numbered(data, *named) && header.find("name")) {
      options.warning(table.located(
          0, fmt::format("the column {} is used, although it may only number the rows. {}",
                         excerpt(header[*named]), header.describe(table))));
    }
    return *named;
  }
  if (columns.size() > 1) std::erase_if(columns, [](auto& each) { return !each.could_be_nodes(); });
  if (columns.size() == 1 || data.empty()) return columns.empty() ? 0 : columns[0].index;
  const bool has_known_heading = std::ranges::any_of(
      header.headings,
      [](const std::string& heading) { return rank_of_heading(heading).has_value(); });
  if (!has_known_heading) {
    if (std::ranges::count(columns, ValueKind::addresses, &ColumnProfile::kind) == 1)
      return std::ranges::find(columns, ValueKind::addresses, &ColumnProfile::kind)->index;
    if (!options.delimiter.empty()) return 0;
  }
  const bool is_csv = table.facts().unit == "line" && header.headings.empty() &&
                      data[0].text.find(',') != std::string::npos;
  table.fail(data[0].number,
             fmt::format("more than one column could hold the names. {}; name the column, as in "
                         "$(columns) {}{}{}",
                         header.describe(table),
                         typed_column(header, columns.empty() ? 0 : columns.back().index),
                         header_advice(header),
                         is_csv ? " ($(delimiter) comma reads the first one)" : ""));
}

}  // namespace wormpath
