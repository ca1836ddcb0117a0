#include "formats/tables/workbook.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <functional>
#include <map>
#include <utility>

#include "formats/syntax/xml_parser.hpp"
#include "formats/tables/cell_numbers.hpp"
#include "formats/tables/rich_text.hpp"
#include "text/characters.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

/// Calls a function for each start tag.
class TagVisitor final : public XmlHandler {
 public:
  explicit TagVisitor(std::function<void(const XmlTag&)> visit) : visit_(std::move(visit)) {}
  void open(const XmlTag& tag) override { visit_(tag); }

 private:
  std::function<void(const XmlTag&)> visit_;
};

class SharedStringsHandler final : public XmlHandler {
 public:
  SharedStringsHandler(const TextPosition& position, std::string& strings,
                       std::vector<std::size_t>& ends)
      : item_(position), strings_(strings), ends_(ends) {}

  void open(const XmlTag& tag) override { item_.open(tag.name); }
  void text(std::string_view piece) override { item_.append(piece); }
  void close(std::string_view name) override {
    item_.close(name);
    if (name == "si") ends_.push_back(strings_.append(item_.take()).size());
  }

 private:
  RichText item_;
  std::string& strings_;
  std::vector<std::size_t>& ends_;
};

/// An entry of the archive that the workbook refers to.
struct WorkbookPart {
  std::string type;  ///< A word such as "worksheet" or "styles".
  std::string path;
};

std::size_t require_entry(const ZipArchive& archive, std::string_view path) {
  if (const std::optional<std::size_t> entry = archive.find(path)) return *entry;
  archive.file()->fail(
      fmt::format("the xlsx workbook lacks its part {}; download or save it again", excerpt(path)));
}

void visit_tags(const ZipArchive& archive, std::string_view path,
                std::function<void(const XmlTag&)> visit) {
  XmlParser parser({ByteReader(archive, require_entry(archive, path)), ""});
  parser.name_format("xlsx workbook");
  TagVisitor visitor(std::move(visit));
  parser.parse_all(visitor);
}

/// Returns the workbook's parts by the ids of their relationships.
std::map<std::string, WorkbookPart> read_workbook_parts(const ZipArchive& archive) {
  std::map<std::string, WorkbookPart> parts;
  visit_tags(archive, "xl/_rels/workbook.xml.rels", [&](const XmlTag& tag) {
    if (tag.name != "Relationship") return;
    const std::filesystem::path path = std::filesystem::path("/xl") / tag["Target"];
    parts[std::string(tag["Id"])] = {std::string(tag["Type"].substr(tag["Type"].rfind('/') + 1)),
                                     path.lexically_normal().relative_path().string()};
  });
  return parts;
}

/// Returns, for each style that a cell can have, whether it shows numbers as dates.
std::vector<bool> read_date_styles(const ZipArchive& archive, std::string_view path) {
  std::map<std::string, bool, std::less<>> custom_formats;
  std::vector<bool> date_styles;
  std::string list;
  visit_tags(archive, path, [&](const XmlTag& tag) {
    if (tag.name == "numFmts" || tag.name.ends_with("Xfs") || tag.name == "dxfs") list = tag.name;
    const std::string_view format = tag["numFmtId"];
    if (tag.name == "numFmt" && list == "numFmts") {
      custom_formats.emplace(format, is_date_format(tag["formatCode"]));
    } else if (tag.name == "xf" && list == "cellXfs") {
      const auto custom = custom_formats.find(format);
      date_styles.push_back(custom != custom_formats.end()
                                ? custom->second
                                : is_built_in_date_format(parse_number<int>(format).value_or(0)));
    }
  });
  return date_styles;
}

}  // namespace

Workbook::Workbook(ZipArchive archive) : archive_(std::move(archive)) {
  constexpr std::size_t max_sheets = 1'000;
  std::map<std::string, WorkbookPart> parts = read_workbook_parts(archive_);
  visit_tags(archive_, "xl/workbook.xml", [&](const XmlTag& tag) {
    if (tag["date1904"] == "1" || tag["date1904"] == "true") epoch_ = Epoch::year_1904;
    if (tag.name != "sheet") return;
    const WorkbookPart& part = parts[std::string(tag[":id"])];
    if (!part.type.empty() && part.type != "worksheet") return;
    if (sheets_.size() == max_sheets) {
      archive_.file()->fail(fmt::format("the workbook has more than {} sheets; save one as CSV",
                                        with_commas(max_sheets)));
    }
    sheets_.push_back({decode_xlsx_escapes(tag["name"]), require_entry(archive_, part.path),
                       tag.find("state").value_or("visible") != "visible"});
  });

  const auto path_of = [&](std::string_view type) -> std::optional<std::string> {
    for (const auto& [id, part] : parts) {
      if (part.type == type && archive_.find(part.path)) return part.path;
    }
    return std::nullopt;
  };
  if (const auto path = path_of("styles")) date_styles_ = read_date_styles(archive_, *path);
  if (const auto path = path_of("sharedStrings")) {
    XmlParser parser(open(require_entry(archive_, *path)));
    parser.name_format("xlsx workbook");
    SharedStringsHandler handler(parser, strings_, string_ends_);
    parser.parse_all(handler);
  }
}

const Workbook::Sheet* Workbook::find_sheet(std::string_view name) const {
  for (const Sheet& sheet : sheets_) {
    if (ascii_lowercase(trim(sheet.name)) == ascii_lowercase(trim(name))) return &sheet;
  }
  return nullptr;
}

std::optional<std::string_view> Workbook::shared_string(std::size_t index) const {
  if (index >= string_ends_.size()) return std::nullopt;
  const std::size_t begin = index == 0 ? 0 : string_ends_[index - 1];
  return std::string_view(strings_).substr(begin, string_ends_[index] - begin);
}

}  // namespace wormpath
