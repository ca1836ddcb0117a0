#include "formats/open_input.hpp"

#include <fmt/format.h>

#include <utility>

#include "formats/delimited_rows.hpp"
#include "formats/graphs/graph_readers.hpp"
#include "formats/memory_rows.hpp"
#include "formats/tables/json_rows.hpp"
#include "formats/tables/nodexl.hpp"
#include "formats/tables/sheet_choice.hpp"
#include "formats/tables/sheet_rows.hpp"
#include "formats/text_format.hpp"
#include "text/byte_reader.hpp"
#include "text/row_reader.hpp"
#include "wormpath/input.hpp"

namespace wormpath {
namespace {

OpenedInput open_workbook(const ZipArchive& archive, const ReadOptions& options, RowsHold content) {
  const auto workbook = std::make_shared<const Workbook>(archive);
  const Workbook::Sheet& sheet = choose_sheet(*workbook, options, content);
  return {.name = workbook->file_name(),
          .rows = std::make_unique<SheetRows>(workbook, sheet),
          .nodexl = is_nodexl_edge_sheet(*workbook, sheet) ? workbook : nullptr};
}

OpenedInput open_text(TextReader text, const ReadOptions& options, RowsHold content) {
  OpenedInput input{text.name()};
  switch (const TextFormat format = detect_text_format(text)) {
    case TextFormat::xml: input.graph = read_xml_graph(std::move(text), options); break;
    case TextFormat::gml: input.graph = read_gml(std::move(text), options); break;
    case TextFormat::pajek: input.graph = read_pajek(std::move(text), options); break;
    case TextFormat::node_link: input.graph = read_node_link(std::move(text), options); break;
    case TextFormat::json_array:
    case TextFormat::json_lines:
      input.rows = std::make_unique<JsonRows>(std::move(text), format, content);
      break;
    case TextFormat::delimited:
      input.rows = std::make_unique<DelimitedRows>(std::make_unique<RowReader>(std::move(text)),
                                                   options, content);
      break;
  }
  return input;
}

}  // namespace

OpenedInput open_input(const std::string& path, const ReadOptions& options, RowsHold content) {
  if (options.table != nullptr) {
    return {.name = path, .rows = std::make_unique<MemoryRows>(path, *options.table)};
  }
  ByteReader bytes = options.bytes == nullptr ? ByteReader(path)
                                              : ByteReader(path, options.bytes->content,
                                                           options.bytes->max_unpacked_bytes);
  if (bytes.workbook()) return open_workbook(*bytes.workbook(), options, content);
  if (!options.sheet.empty()) {
    throw Error(ErrorKind::input_file,
                fmt::format("{}: this is not an xlsx workbook; leave out $(sheet)", bytes.name()));
  }
  return open_text(TextReader(std::move(bytes), options.encoding), options, content);
}

}  // namespace wormpath
