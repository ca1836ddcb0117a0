#include "text/file_kind.hpp"

#include <algorithm>
#include <initializer_list>
#include <string>

#include "text/characters.hpp"

namespace wormpath {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view start;
  std::string_view meaning;
};

std::string_view match(std::string_view text, std::initializer_list<Signature> signatures) {
  for (const auto& [start, meaning] : signatures) {
    if (text.starts_with(start)) return meaning;
  }
  return "";
}

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// Whether a line looks like JSON. An id may begin with a bracket too, so the text after the
/// bracket decides.
bool is_json(std::string_view line) {
  if (!line.starts_with('{') && !line.starts_with('[')) return false;
  const std::string_view rest = line.substr(std::min(line.find_first_not_of("[ ", 1), line.size()));
  return rest.empty() || contains("\"'{}]", rest.substr(0, 1)) ||
         (contains(rest, ",") &&
          rest.find_first_not_of("0123456789, []") == std::string_view::npos &&
          !contains(rest, "] ["));
}

bool is_tuple(std::string_view line) {
  const std::size_t close = line.find(')');
  return line.starts_with('(') && line.find(',') < close && close != std::string_view::npos &&
         (close + 1 == line.size() || line.substr(close) == "),");
}

}  // namespace

std::string_view marked_encoding(std::string_view head) {
  return match(head, {{utf8_bom, "UTF-8"},
                      {"\xff\xfe\0\0"sv, "UTF-32LE"},
                      {"\0\0\xfe\xff"sv, "UTF-32BE"},
                      {"\xff\xfe", "UTF-16LE"},
                      {"\xfe\xff", "UTF-16BE"}});
}

std::string_view unmarked_utf16(std::string_view head) {
  const auto is_text = [](char byte) {
    return (byte >= ' ' && byte <= '~') || byte == '\t' || byte == '\n' || byte == '\r';
  };
  std::size_t little = 0;
  std::size_t big = 0;
  for (std::size_t at = 0; at + 1 < head.size(); at += 2) {
    if (head[at] == 0 && head[at + 1] == 0) return "";
    if (head[at + 1] == 0 && is_text(head[at])) ++little;
    if (head[at] == 0 && is_text(head[at + 1])) ++big;
  }
  // UTF-16 text in any script has many ASCII characters, because delimiters and line ends are
  // ASCII. A few stray zero bytes in another kind of file stay below this threshold.
  const std::size_t ascii = std::max(little, big);
  if (ascii < 2 || ascii < head.size() / 64) return "";
  return little > big ? "UTF-16LE" : "UTF-16BE";
}

std::string_view declared_xml_encoding(std::string_view head) {
  if (!head.starts_with("<?xml")) return "";
  std::string_view rest = head.substr(0, head.find('>'));
  const std::size_t quote = rest.find_first_of("\"'", rest.find("encoding"));
  if (quote == std::string_view::npos) return "";
  rest.remove_prefix(quote + 1);
  const std::string_view name = rest.substr(0, rest.find_first_of("\"'"));
  // A declaration that could be read a byte at a time is not in UTF-16, whatever it says.
  return ascii_lowercase(name).starts_with("utf") ? "" : name;
}

std::string_view binary_format(std::string_view head) {
  constexpr std::size_t tar_magic_offset = 257;
  if (head.size() > tar_magic_offset && head.substr(tar_magic_offset).starts_with("ustar") &&
      contains(head, "\0"sv)) {
    return "a tar archive; unpack it first";
  }
  return match(head, {{"\xd0\xcf\x11\xe0",
                       "an Excel workbook (xls, or xlsx with a password); save the sheet as xlsx "
                       "without a password, or as CSV"},
                      {"SQLite format 3\0"sv, "an SQLite database; export the table as CSV"},
                      {"PAR1\x15", "a Parquet file; export it as CSV"},
                      {"7z\xbc\xaf", "a 7-Zip archive; unpack it first"},
                      {"%PDF-", "a PDF document; save its content as plain text"},
                      {"{\\rtf", "an RTF document; save it as plain text"}});
}

std::string_view structured_format(std::string_view line) {
  const std::string lower = ascii_lowercase(trim_blanks(line));
  if (is_json(lower)) return "JSON";
  if (is_tuple(lower)) return "a list of tuples";
  if (lower.starts_with('<') && contains(lower, "<graphml")) return "GraphML";
  if (lower.starts_with('<') && contains(lower, "<gexf")) return "GEXF";
  if (contains(lower, "{") && !contains(lower, "{'") && !contains(lower, "{}")) {
    const std::string_view dot =
        match(lower, {{"digraph", "DOT"}, {"graph ", "DOT"}, {"strict ", "DOT"}});
    if (!dot.empty()) return dot;
  }
  return match(lower, {{"<!doctype html", "HTML"},
                       {"<html", "HTML"},
                       {"<?xml", "XML"},
                       {"graph [", "GML"},
                       {"creator \"", "GML"},
                       {"*vertices ", "Pajek"},
                       {"nodedef>", "GDF"},
                       {"p edge ", "DIMACS"},
                       {"p sp ", "DIMACS"},
                       {"version https://git-lfs", "a Git LFS pointer"}});
}

}  // namespace wormpath
