// The parts of a report. Arguments named `html` are trusted; all others are escaped.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace wormpath {

/// A whole page that needs no network and runs no script.
std::string html_page(std::string_view title, std::string_view subtitle,
                      std::string_view body_html);

/// With `has_code`, text between backticks is set as code.
std::string html_lead(const std::vector<std::string>& paragraphs, bool has_code = true);
std::string html_figure(std::string_view heading, std::string_view chart_html,
                        std::string_view caption);
/// The first row holds the headings. The first `text_columns` are text, and the rest figures.
std::string html_table(const std::vector<std::vector<std::string>>& rows,
                       std::size_t text_columns = 1);

}  // namespace wormpath
