#include "report/study_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "report/study_wording.hpp"
#include "report/text_width.hpp"
#include "wormpath/study_report.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

// Lines are left for the terminal to wrap, so that a paragraph can be copied or searched whole.
std::string as_lines(const std::vector<std::string>& paragraphs) {
  std::string text;
  for (const std::string& paragraph : paragraphs) text += printable(paragraph) + "\n";
  return text;
}

/// Aligns the columns of a table. Those from `first_remark_column` on are aligned as text.
std::string as_columns(ReportTable table, std::size_t first_remark_column) {
  if (table.rows.size() < 2) return "";
  std::vector<std::size_t> widths(table.rows[0].size());
  for (auto& row : table.rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      row[i] = printable(row[i]);
      widths[i] = std::max(widths[i], terminal_width(row[i]));
    }
  }
  std::string text = "\n";
  for (const auto& row : table.rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - terminal_width(row[i]), ' ');
      const bool is_text = i < table.text_columns || i >= first_remark_column;
      line += "  " + (is_text ? row[i] + padding : padding + row[i]);
    }
    text += line.erase(line.find_last_not_of(' ') + 1) + "\n";
  }
  return table.caption.empty() ? text : text + "  " + table.caption + "\n";
}

std::string hops_histogram(const StudyDesign& design, const SeparationFigures& figures) {
  constexpr double longest_bar = 40;
  ReportTable table = hops_table(design, figures);
  const std::size_t bar_column = table.rows[0].size();
  table.rows[0].emplace_back();
  double largest = 0;
  for (const auto& each : figures.hops) largest = std::max(largest, each.share.value);
  for (std::size_t i = 0; i < figures.hops.size(); ++i) {
    const double share = figures.hops[i].share.value;
    const double length = share > 0 ? std::ceil(longest_bar * (share / largest)) : 0;
    table.rows[i + 1].emplace_back(static_cast<std::size_t>(length), '#');
  }
  return as_columns(std::move(table), bar_column);
}

template <class Result>
std::string closing_lines(const Result& result) {
  const std::string methods = describe_methods(result);
  return "\n" + as_lines(sample_notes(result, CostUnits::pairs)) +
         (methods.empty() ? "" : "\n" + as_lines({"Methods: " + methods}));
}

}  // namespace

std::string separation_text(const SeparationResult& result) {
  std::string text = as_lines(separation_findings(result));
  if (result.figures.size() == 1) text += hops_histogram(result.design, result.figures[0]);
  if (result.design.groups.size() > 1) {
    const ReportTable groups = groups_table(result);
    text += as_columns(groups, groups.rows[0].size());
  }
  return text + closing_lines(result);
}

std::string brokers_text(const BrokersResult& result) {
  const auto name_of = result.people.directory().name;
  const ReportTable table = brokers_table(result, name_of);
  return as_lines(brokers_findings(result, name_of)) + as_columns(table, table.rows[0].size()) +
         closing_lines(result);
}

}  // namespace wormpath
