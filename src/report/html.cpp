#include "report/html.hpp"

#include <fmt/format.h>

#include "text/escape.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

constexpr std::string_view style_sheet = R"css(
body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 66rem;
       margin: 0 auto; padding: 1rem 1rem 3rem; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; line-height: 1.25; margin: .8rem 0 .3rem }
h2 { font-size: 1.1rem; margin: 1.8rem 0 .4rem }
.subtitle, figcaption, .note, footer { color: #555; font-size: .9rem }
.lead { background: #eef5fa; border-left: 4px solid #0072b2; padding: .1rem 1rem; margin: 1.2rem 0 }
code { background: #fff; padding: .1rem .3rem; border-radius: 3px; font-size: .9em; display: inline-block }
.figures { display: grid; gap: 0 2.5rem; grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr)) }
figure { margin: 0; max-width: 34rem }
figcaption { margin-top: .5rem }
svg { width: 100%; height: auto; display: block }
.picture { overflow: auto; border: 1px solid #e3e3e3; border-radius: 5px; padding: .5rem }
.picture svg { margin: 0 auto }
.picture.large { max-height: 80vh }
.picture g:target rect { stroke: #e69f00; stroke-width: 6; stroke-dasharray: none }
.picture g:target { scroll-margin: 30vh 30vw }
.picture a:hover text { text-decoration: underline }
.overview { max-height: 80vh }
.table { overflow-x: auto }
table { border-collapse: collapse; font-size: .88rem; font-variant-numeric: tabular-nums }
th, td { padding: .25rem .6rem; border-bottom: 1px solid #e3e3e3; text-align: right; white-space: nowrap }
th { border-bottom-color: #888; white-space: normal; overflow-wrap: normal; vertical-align: bottom }
.text { text-align: left; white-space: normal; min-width: 8.5rem }
footer { margin-top: 2.5rem }
)css";

}  // namespace

std::string html_page(std::string_view title, std::string_view subtitle,
                      std::string_view body_html) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0}</title><style>{1}</style></head>
<body><h1>{0}</h1><p class="subtitle">{2}</p>
{3}<footer>Made by wormpath {4}.</footer></body></html>
)",
                     xml_text(title), style_sheet, xml_text(subtitle), body_html, WORMPATH_VERSION);
}

std::string html_lead(const std::vector<std::string>& paragraphs, Backticks backticks) {
  std::string html = "<div class=\"lead\">";
  for (const std::string& paragraph : paragraphs) {
    html += "<p>";
    bool code = false;
    for (const std::string_view piece :
         split(paragraph, backticks == Backticks::mark_code ? '`' : '\n')) {
      html += code ? "<code>" + xml_text(piece) + "</code>" : xml_text(piece);
      code = !code;
    }
    html += "</p>\n";
  }
  return html + "</div>\n";
}

std::string html_figure(std::string_view heading, std::string_view chart_html,
                        std::string_view caption) {
  return fmt::format("<figure><h2>{}</h2>\n{}<figcaption>{}</figcaption></figure>\n",
                     xml_text(heading), chart_html, xml_text(caption));
}

std::string html_table(const std::vector<std::vector<std::string>>& rows,
                       std::size_t text_columns) {
  std::string html = "<div class=\"table\"><table>\n";
  for (const auto& row : rows) {
    html += "<tr>";
    for (std::size_t i = 0; i < row.size(); ++i) {
      html += fmt::format("<{0}{1}>{2}</{0}>", &row == &rows.front() ? "th" : "td",
                          i < text_columns ? " class=\"text\"" : "", xml_text(row[i]));
    }
    html += "</tr>\n";
  }
  return html + "</table></div>\n";
}

}  // namespace wormpath
