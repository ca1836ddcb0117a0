#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

#include "report/path_picture.hpp"
#include "wormpath/report.hpp"

namespace wormpath {

/// The most rows in a report's ranking of people.
inline constexpr std::size_t max_ranking_rows = 15;

/// What the reports of paths, neighborhoods and batches have in common: they name people only where
/// that is allowed, explain their picture in a caption, and say what they are about.
class ReportPage {
 public:
  /// `shown` are the nodes of `known` whose profiles are worth a request, because the page is
  /// certain to show them. The circumstances and the options must outlive the page.
  ReportPage(People known, std::span<const Node> shown, const Circumstances& circumstances,
             const ReportOptions& options);
  ReportPage(const ReportPage&) = delete;
  ReportPage& operator=(const ReportPage&) = delete;

  PublicNames& names() { return names_; }
  /// Labels a name as the user typed it. `node` is what it stands for, if that is known.
  std::string label_typed(const std::string& typed, std::optional<Node> node);

  /// Draws the picture, which becomes the report's SVG, and returns its HTML. The caption is
  /// extended to explain each mark that the picture uses.
  std::string figure(Picture picture, std::string caption);

  /// Returns the report. `subtitle` may be empty, and has no final period.
  Report finish(const std::string& title, const std::string& subtitle,
                const std::string& body_html);

 private:
  const Circumstances& circumstances_;
  const ReportOptions& options_;
  const People known_;
  const People completed_;  ///< Describes the shown nodes, after their profiles were looked up.
  PublicNames names_;
  Report report_;
};

}  // namespace wormpath
