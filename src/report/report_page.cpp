#include "report/report_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "report/html.hpp"
#include "report/provenance_formats.hpp"
#include "text/escape.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// Returns a directory that prefers `newer` to `older`. Both must outlive it. A node that neither
/// describes is a person whose wish is not known.
Directory overlay(const People& newer, const People& older) {
  const auto field = [&](auto member) {
    return [&newer, &older, member](Node node) {
      const People& people = newer.contains(node) ? newer : older;
      return people.contains(node) ? people.at(node).*member : Person{}.*member;
    };
  };
  return {field(&Person::id), field(&Person::name), field(&Person::discreet),
          field(&Person::profile_url)};
}

std::string explain_marks(const Picture& picture, FigureUse use) {
  std::string text;
  if (picture.directed) text += " An arrow is a one-way link.";
  if (std::ranges::any_of(picture.lines, &Picture::Line::unproven))
    text += " Dashed orange lines are real links, but a shorter way may exist.";
  if (std::ranges::any_of(picture.boxes, &Picture::Box::incomplete))
    text += " An orange outline marks a list that is not known in full.";
  if (std::ranges::any_of(picture.boxes, &Picture::Box::unnamed))
    text += " Those who ask not to be shown to the public are unnamed.";
  if (use == FigureUse::file && picture.lines.size() >= picture.boxes.size())
    text += " Point at a name to see its links.";
  return text;
}

}  // namespace

ReportPage::ReportPage(People known, std::span<const Node> shown,
                       const Circumstances& circumstances, Provenance provenance,
                       const ReportOptions& options)
    : circumstances_(circumstances),
      options_(options),
      known_(std::move(known)),
      completed_(options.complete_profiles && !shown.empty()
                     ? options.complete_profiles(known_, shown)
                     : known_),
      names_(overlay(completed_, known_)),
      provenance_(std::move(provenance)) {}

std::string ReportPage::label_typed(const std::string& typed, std::optional<Node> node) {
  identify(typed, node);
  return node ? names_.label(*node) : circumstances_.marks_discreet ? "unnamed" : typed;
}

void ReportPage::identify(const std::string& typed, std::optional<Node> node) {
  for (Provenance::TypedName& name : provenance_.names) {
    if (name.text == typed && !name.node) name.node = node;
  }
}

void ReportPage::add_picture(Picture picture, std::string heading, std::string caption) {
  picture.directed = circumstances_.traits.directed;
  Drawing drawing = draw(picture, options_.figure_use, options_.interrupted);
  report_.interrupted = drawing.graphviz == GraphvizOutcome::interrupted;
  if (drawing.graphviz == GraphvizOutcome::failed) {
    report_.notices.emplace_back(
        "Graphviz failed or took too long, so the picture has a plain layout.");
  } else if (drawing.graphviz == GraphvizOutcome::missing) {
    report_.notices.emplace_back(
        "The picture would be clearer with Graphviz; install the package graphviz.");
  }
  parts_.push_back(
      {FigurePart{report_.figures.size(), std::move(heading), std::move(drawing.overview)},
       Width::full});
  report_.figures.push_back({"picture", picture.title, std::move(drawing.svg),
                             std::move(caption) + explain_marks(picture, options_.figure_use)});
}

void ReportPage::add_figure(Figure figure, Width width) {
  parts_.push_back({FigurePart{report_.figures.size(), figure.title}, width});
  report_.figures.push_back(std::move(figure));
}

void ReportPage::add_table(ReportTable table, Width width) {
  if (table.rows.size() < 2) return;
  report_.tables.push_back(table);
  parts_.push_back({std::move(table), width});
}

void ReportPage::set_methods(std::vector<std::string> notes, std::string methods) {
  notes_ = std::move(notes);
  report_.methods = std::move(methods);
}

// The page may know more about a person than the session did, since it has completed profiles.
Provenance ReportPage::public_provenance() const {
  Provenance provenance = provenance_;
  std::vector<Provenance::TypedName> other_spellings;
  for (Provenance::TypedName& name : provenance.names) {
    if (!name.node || !(completed_.contains(*name.node) || known_.contains(*name.node))) continue;
    const Person& person = (completed_.contains(*name.node) ? completed_ : known_).at(*name.node);
    name.discreet = person.discreet;
    other_spellings.push_back({person.name, name.node, person.discreet});
  }
  provenance.names.insert(provenance.names.end(), other_spellings.begin(), other_spellings.end());
  return without_private_names(std::move(provenance));
}

std::string ReportPage::parts_html(const std::string& metadata) const {
  std::string html = "<div class=\"figures\">\n";
  for (const auto& [content, width] : parts_) {
    const std::string_view css_class = width == Width::full ? "full" : "";
    if (const auto* table = std::get_if<ReportTable>(&content)) {
      html += html_figure(table->title, html_table(table->rows, table->text_columns),
                          table->caption, css_class);
      continue;
    }
    const auto& [position, heading, overview] = std::get<FigurePart>(content);
    const Figure& figure = report_.figures[position];
    html += html_figure(
        heading, width == Width::full ? html_picture(figure.svg, overview) : figure.svg,
        figure.caption, css_class, html_download(figure.name, with_metadata(figure.svg, metadata)));
  }
  return html + "</div>\n";
}

Report ReportPage::finish(std::string title, const std::string& subtitle,
                          std::vector<std::string> findings) {
  const Provenance provenance = public_provenance();
  report_.title = std::move(title);
  report_.findings = std::move(findings);
  report_.people = names_.shown();
  report_.methods = withhold_names(std::move(report_.methods), provenance_);
  report_.provenance = provenance_table(provenance, describe_links(circumstances_));
  if (options_.figure_use == FigureUse::file) {
    const std::string metadata = provenance_metadata(provenance);
    std::string note = subtitle.empty() ? "" : subtitle + ". ";
    if (circumstances_.avoids)
      note += "All of this is about the network without some nodes, which were avoided. ";
    if (options_.requests) {
      const bool is_modelled = !circumstances_.traits.remote && !circumstances_.is_function;
      note += fmt::format("This run made {}{}.", counted(options_.requests(), "request"),
                          is_modelled ? " (modelled)" : "");
    }
    std::string body = html_lead(report_.findings);
    for (const std::string& each : notes_) body += "<p class=\"note\">" + xml_text(each) + "</p>\n";
    body += parts_html(metadata);
    if (!report_.methods.empty())
      body += fmt::format("<h2>Methods</h2>\n<p>{}</p>\n", xml_text(report_.methods));
    report_.html = html_page(report_.title, note, body, report_.provenance);
    for (Figure& figure : report_.figures) figure.svg = with_metadata(figure.svg, metadata);
  }
  report_.findings.insert(report_.findings.end(), notes_.begin(), notes_.end());
  const auto picture = std::ranges::find(report_.figures, "picture", &Figure::name);
  if (!report_.figures.empty())
    report_.svg = (picture != report_.figures.end() ? *picture : report_.figures.front()).svg;
  if (names_.some_were_unchecked()) {
    report_.notices.emplace_back(
        "Some people are unnamed in the report because it is not known whether they ask for that; "
        "a run with a few requests to spare finds out.");
  }
  return std::move(report_);
}

}  // namespace wormpath
