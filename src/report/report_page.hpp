#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "report/public_names.hpp"
#include "wormpath/report.hpp"

namespace wormpath {

/// The most rows in a report's ranking of people.
inline constexpr std::size_t max_ranking_rows = 15;

/// Assembles the report of a path, a neighborhood, a batch or a study from its parts. It names
/// people only where that is allowed, and gives the page and each figure their provenance.
class ReportPage {
 public:
  /// A part of half the width stands beside its neighbor if the screen is wide.
  enum class Width : std::uint8_t { half, full };

  /// `shown` are the nodes of `known` whose profiles are worth a request, because the page is
  /// certain to show them. The circumstances and the options must outlive the page.
  ReportPage(People known, std::span<const Node> shown, const Circumstances& circumstances,
             Provenance provenance, const ReportOptions& options);
  ReportPage(const ReportPage&) = delete;
  ReportPage& operator=(const ReportPage&) = delete;

  PublicNames& names() { return names_; }
  /// Labels a name as the user typed it. `node` is what it stands for, if that is known.
  std::string label_typed(const std::string& typed, std::optional<Node> node);
  /// Records the node behind a name that the command may hold, if the provenance lacks it.
  void identify(const std::string& typed, std::optional<Node> node);

  /// Draws the picture as the figure "picture". The caption is extended
  /// to explain each mark that the picture uses. `heading` may be empty.
  void add_picture(Picture picture, std::string heading, std::string caption);
  /// A figure of half the width is scaled to fit the screen, and one of full width scrolls.
  void add_figure(Figure figure, Width width = Width::half);
  /// Does nothing if the table has no row but its headings.
  void add_table(ReportTable table, Width width = Width::half);
  /// `notes` follow the findings, in smaller type.
  void set_methods(std::vector<std::string> notes, std::string methods);

  /// Returns the report, whose `svg` is the figure "picture" or else the first. `subtitle` may be
  /// empty, and has no final period.
  Report finish(std::string title, const std::string& subtitle, std::vector<std::string> findings);

 private:
  struct FigurePart {
    std::size_t position = 0;  ///< It indexes Report::figures.
    std::string heading;
    std::string overview_svg{};
  };
  struct Part {
    std::variant<FigurePart, ReportTable> content;
    Width width = Width::half;
  };

  Provenance public_provenance() const;
  std::string parts_html(const std::string& metadata) const;

  const Circumstances& circumstances_;
  const ReportOptions& options_;
  const People known_;
  const People completed_;  ///< Describes the shown nodes, after their profiles were looked up.
  PublicNames names_;
  Provenance provenance_;
  std::vector<Part> parts_;
  std::vector<std::string> notes_;
  Report report_;
};

}  // namespace wormpath
