#include "report/html.hpp"

#include <fmt/format.h>

#include "http/url.hpp"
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
figure { margin: 0; max-width: 34rem; min-width: 0 }
figure.full { grid-column: 1 / -1; max-width: none }
figcaption { margin-top: .5rem }
svg { display: block }
figure > svg, .overview svg { width: 100%; height: auto }
a { color: #005a8e }
figcaption a { white-space: nowrap }
.picture { overflow: auto; border: 1px solid #e3e3e3; border-radius: 5px; padding: .5rem }
.picture svg { margin: 0 auto }
.picture.large { max-height: 80vh }
.picture g:target rect { stroke: #e69f00; stroke-width: 6; stroke-dasharray: none }
.picture g:target { scroll-margin: 30vh 30vw }
.picture a:hover text { text-decoration: underline }
.overview svg { max-height: 80vh }
.table { overflow-x: auto }
table { border-collapse: collapse; font-size: .88rem; font-variant-numeric: tabular-nums }
th, td { padding: .25rem .6rem; border-bottom: 1px solid #e3e3e3; text-align: right; white-space: nowrap }
th { border-bottom-color: #888; white-space: normal; overflow-wrap: normal; vertical-align: bottom }
.text { text-align: left; white-space: normal; min-width: 8.5rem }
.text:has(+ .text) { min-width: 0; white-space: nowrap }
.text + .text { white-space: nowrap }
p.note { margin: .3rem 0 }
footer { margin-top: 2.5rem; border-top: 1px solid #e3e3e3 }
footer h2 { margin-top: 1rem }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .15rem 1rem; margin: 0 }
dt { font-weight: 600 }
dd { margin: 0 }
@media print { a[download] { display: none } figure { break-inside: avoid } .picture svg { max-width: 100%; height: auto } }
)css";

}  // namespace

std::string html_page(std::string_view title, std::string_view subtitle, std::string_view body_html,
                      const ReportTable& provenance) {
  std::string terms;
  for (const auto& row : provenance.rows)
    terms += fmt::format("<dt>{}</dt><dd>{}</dd>\n", xml_text(row.at(0)), xml_text(row.at(1)));
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0}</title><style>{1}</style></head>
<body><h1>{0}</h1><p class="subtitle">{2}</p>
{3}<footer><h2>{4}</h2><dl>
{5}</dl></footer></body></html>
)",
                     xml_text(title), style_sheet, xml_text(subtitle), body_html,
                     xml_text(provenance.title), terms);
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
                        std::string_view caption, std::string_view css_class,
                        std::string_view link_html) {
  return fmt::format("<figure{}>{}\n{}<figcaption>{}{}</figcaption></figure>\n",
                     css_class.empty() ? "" : fmt::format(" class=\"{}\"", xml_text(css_class)),
                     heading.empty() ? "" : "<h2>" + xml_text(heading) + "</h2>", chart_html,
                     xml_text(caption), link_html);
}

std::string html_picture(std::string_view svg_html, std::string_view overview_html) {
  if (overview_html.empty())
    return fmt::format("<div class=\"picture\" tabindex=\"0\">\n{}</div>\n", svg_html);
  return fmt::format(
      "<div class=\"overview\">{}</div>\n<p class=\"note\">Choose a dot to find it by name in the "
      "full picture below, which scrolls.</p>\n<div class=\"picture large\" "
      "tabindex=\"0\">\n{}</div>\n",
      overview_html, svg_html);
}

std::string html_download(std::string_view name, std::string_view svg) {
  return fmt::format(R"( <a download="{}.svg" href="data:image/svg+xml,{}">Save as SVG</a>)",
                     xml_text(name), percent_encode(svg));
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
