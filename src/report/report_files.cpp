// Which part of a report a file's name asks for.
#include <fmt/format.h>

#include <string>

#include "text/characters.hpp"
#include "wormpath/report.hpp"

namespace wormpath {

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
