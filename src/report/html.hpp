// The building blocks of an HTML report. Arguments whose names end in `html` are inserted as they
// are, and all others are escaped.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "wormpath/report.hpp"

namespace wormpath {

/// Returns a whole page that loads nothing from the internet and runs no script. It ends with the
/// provenance.
std::string html_page(std::string_view title, std::string_view subtitle, std::string_view body_html,
                      const ReportTable& provenance);

/// What backticks in a text mean. In a text that holds names, they must stay plain characters.
enum class Backticks { plain, mark_code };

/// Returns the highlighted paragraphs that open a report.
std::string html_lead(const std::vector<std::string>& paragraphs,
                      Backticks backticks = Backticks::plain);

/// Returns a chart or a table under its heading, which may be empty. `link_html` ends the caption.
std::string html_figure(std::string_view heading, std::string_view chart_html,
                        std::string_view caption, std::string_view css_class = "",
                        std::string_view link_html = "");

/// Puts an SVG into a frame that scrolls. `overview_html` is Drawing::overview, and may be empty.
std::string html_picture(std::string_view svg_html, std::string_view overview_html);

/// Returns a link that holds an SVG, and saves it as a file of the given name and the ending
/// ".svg".
std::string html_download(std::string_view name, std::string_view svg);

/// Returns a table whose headings are the first row. The first `text_columns` columns are aligned
/// as text, and the others as numbers.
std::string html_table(const std::vector<std::vector<std::string>>& rows,
                       std::size_t text_columns = 1);

}  // namespace wormpath
