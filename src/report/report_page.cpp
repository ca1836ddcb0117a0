#include "report/report_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "report/html.hpp"
#include "text/characters.hpp"
#include "text/escape.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// Returns a directory that prefers `newer` to `older`. Both must outlive it.
Directory overlay(const People& newer, const People& older) {
  const auto field = [&](auto member) {
    return [&newer, &older, member](Node node) {
      return (newer.contains(node) ? newer : older).at(node).*member;
    };
  };
  return {field(&Person::id), field(&Person::name), field(&Person::discreet),
          field(&Person::profile_url)};
}

std::string explain_marks(const Picture& picture, std::optional<Edges> reading) {
  std::string text;
  if (picture.directed) text += " An arrow is a one-way link.";
  if (reading == Edges::mutual) text += " A line joins two who link to each other.";
  if (std::ranges::any_of(picture.lines, &Picture::Line::unproven))
    text += " Dashed orange lines are real links, but a shorter way may exist.";
  if (std::ranges::any_of(picture.boxes, &Picture::Box::incomplete))
    text += " An orange outline marks a list that is not known in full.";
  if (std::ranges::any_of(picture.boxes, &Picture::Box::unnamed))
    text += " Those who ask not to be shown to the public are unnamed.";
  if (picture.lines.size() >= picture.boxes.size()) text += " Point at a name to see its links.";
  return text;
}

}  // namespace

ReportPage::ReportPage(People known, std::span<const Node> shown,
                       const Circumstances& circumstances, const ReportOptions& options)
    : circumstances_(circumstances),
      options_(options),
      known_(std::move(known)),
      completed_(options.complete_profiles ? options.complete_profiles(known_, shown) : known_),
      names_(overlay(completed_, known_)) {}

std::string ReportPage::label_typed(const std::string& typed, std::optional<Node> node) {
  return node ? names_.label(*node) : circumstances_.marks_discreet ? "unnamed" : typed;
}

std::string ReportPage::figure(Picture picture, std::string caption) {
  picture.directed = circumstances_.traits.directed;
  const Drawing drawing = draw(picture, options_.interrupted);
  report_.svg = drawing.svg;
  report_.interrupted = drawing.graphviz == GraphvizOutcome::interrupted;
  if (drawing.graphviz == GraphvizOutcome::failed) {
    report_.notices.emplace_back(
        "Graphviz failed or took too long, so the picture has a plain layout.");
  } else if (drawing.graphviz == GraphvizOutcome::missing) {
    report_.notices.emplace_back(
        "The picture would be clearer with Graphviz; install the package graphviz.");
  }
  caption += explain_marks(picture, circumstances_.reading);
  report_.figures.push_back({"picture", picture.title, drawing.svg, caption});
  const bool has_overview = !drawing.overview.empty();
  return fmt::format(
      "{}<div class=\"picture{}\" tabindex=\"0\">\n{}</div>\n<p class=\"note\">{}</p>\n",
      has_overview ? drawing.overview +
                         "<p class=\"note\">Choose a dot to find it by name in the full picture "
                         "below, which scrolls.</p>\n"
                   : "",
      has_overview ? " large" : "", drawing.svg, xml_text(caption));
}

Report ReportPage::finish(const std::string& title, const std::string& subtitle,
                          const std::string& body_html) {
  std::string note = subtitle.empty() ? "" : subtitle + ". ";
  if (circumstances_.avoids)
    note += "All of this is about the network without some nodes, which were avoided. ";
  if (options_.requests)
    note += fmt::format("This run made {}.", counted(options_.requests(), "request"));
  report_.html = html_page(title, note, body_html);
  if (names_.some_were_unchecked()) {
    report_.notices.emplace_back(
        "Some people are unnamed in the report because it is not known whether they ask for that; "
        "a run with a few requests to spare finds out.");
  }
  return std::move(report_);
}

ReportPart report_part_for(std::string_view file_name, ReportKind kind) {
  const std::string name = ascii_lowercase(file_name);
  if (name.ends_with(".svg") && kind == ReportKind::batch) {
    throw Error(ErrorKind::usage,
                "the report of a batch has several charts; name an .html file with $(report)");
  }
  // Released versions write a batch's page under any name, so only the others are checked.
  for (const char* ending : {".png", ".jpg", ".jpeg", ".pdf"}) {
    if (name.ends_with(ending) && (kind == ReportKind::path || kind == ReportKind::neighborhood)) {
      throw Error(ErrorKind::usage,
                  fmt::format("$(report) writes no {} files; name an .html or .svg file", ending));
    }
  }
  return name.ends_with(".svg") ? ReportPart::picture : ReportPart::page;
}

ReportPart report_part_for(std::string_view file_name) {
  return report_part_for(file_name, ReportKind::path);
}

const std::string& report_content(const Report& report, std::string_view file_name) {
  const std::string name = ascii_lowercase(file_name);
  if (!name.ends_with(".svg")) return report.html;
  for (const Figure& figure : report.figures) {
    if (name.ends_with(figure.name + ".svg")) return figure.svg;
  }
  return report.svg;
}

}  // namespace wormpath
