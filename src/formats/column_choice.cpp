#include "formats/column_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <vector>

#include "formats/column_profile.hpp"
#include "formats/pair_weighing.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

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
  return columns;
}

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

/// `labels` is the column of a roster's group labels, which is not taken unless nothing else fits.
std::size_t find_name_column(const Table& table, const Header& header, const ReadOptions& options,
                             std::optional<std::size_t> labels) {
  if (!options.columns.empty()) {
    require_column_count(table, options, 1, "one column for a list of names");
    return header.select(table, options.columns[0], "columns");
  }
  if (const std::optional<std::size_t> fixed = table.facts().node_column) return *fixed;
  const Sample data = table.sample().subspan(header.rows_above_data);
  if (widest(data) <= 1 && header.headings.size() <= 1) return 0;
  Profiles columns = usable_columns(header, data, 1);
  std::erase_if(columns, [&](const ColumnProfile& column) { return column.index == labels; });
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
  const PairEvidence evidence = weigh_column_pairs(columns, header, data, options);
  if (std::optional<IdColumns> chosen = evidence.reading) {
    if (are_in_reverse_order(header[chosen->source], header[chosen->target]))
      std::swap(chosen->source, chosen->target);
    const std::optional<IdColumns> other = evidence.alternative;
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
  std::string cause = evidence.objection;
  if (cause.empty()) {
    cause = columns[0].counts_rows ? "the first column could hold ids or row numbers"
                                   : "more than two columns could hold the nodes";
  }
  return {.columns = {columns[0].index, columns[1].index},
          .refusal = refusal(cause, evidence.likeliest)};
}

std::size_t choose_name_column(const Table& table, const Header& header,
                               const ReadOptions& options) {
  if (options.group_by.empty()) return find_name_column(table, header, options, std::nullopt);
  const std::size_t labels = header.select(table, options.group_by, "group_by");
  const std::size_t names = find_name_column(table, header, options, labels);
  if (names == labels) table.fail(0, same_column_twice);
  return names;
}

}  // namespace wormpath
