// The building blocks of an HTML report. Arguments whose names end in `html` are inserted as they
// are, and all others are escaped.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace wormpath {

/// Returns a whole page that loads nothing from the internet and runs no script.
std::string html_page(std::string_view title, std::string_view subtitle,
                      std::string_view body_html);

/// What backticks in a text mean. In a text that holds names, they must stay plain characters.
enum class Backticks { plain, mark_code };

/// Returns the highlighted paragraphs that open a report.
std::string html_lead(const std::vector<std::string>& paragraphs,
                      Backticks backticks = Backticks::plain);

std::string html_figure(std::string_view heading, std::string_view chart_html,
                        std::string_view caption);

/// Returns a table whose headings are the first row. The first `text_columns` columns are aligned
/// as text, and the others as numbers.
std::string html_table(const std::vector<std::vector<std::string>>& rows,
                       std::size_t text_columns = 1);

}  // namespace wormpath
