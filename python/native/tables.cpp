#include "tables.hpp"

#include <pybind11/stl.h>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "conversions.hpp"
#include "interpreter_link.hpp"
#include "keywords.hpp"
#include "wormpath/batch_input.hpp"
#include "wormpath/report.hpp"

namespace wormpath::python {
namespace {

/// Returns the messages as Python text, with keywords in place of the flags that they advise.
py::list messages_for_python(const std::vector<std::string>& messages) {
  constexpr std::pair<std::string_view, std::string_view> flags[] = {{"--real-name", "real_name"},
                                                                     {"--columns", "columns"}};
  py::list result;
  for (std::string message : messages) {
    for (const auto& [flag, option] : flags) {
      for (std::size_t at = 0; (at = message.find(flag, at)) != std::string::npos;)
        message.replace(at, flag.size(), as_keyword(option));
    }
    result.append(text_of(message));
  }
  return result;
}

using ReadInput = BatchInput (*)(const std::string&, const FileLayout&, OtherColumns);

/// Reads a table without the GIL, and returns the dict that _native.pyi describes.
py::dict read_table(const py::dict& given, ReadInput read) {
  using namespace py::literals;
  const OtherColumns others =
      py::bool_(given["keep_columns"]) ? OtherColumns::keep : OtherColumns::skip;
  FileLayout layout = file_layout(given);
  const auto path = given["path"].cast<std::string>();
  std::vector<std::string> notices;
  std::vector<std::string> warnings;
  layout.on_notice = [&](const std::string& text) { notices.push_back(text); };
  layout.on_warning = [&](const std::string& text) { warnings.push_back(text); };
  BatchInput input;
  const py::none nobody;
  InterpreterLink::run({nobody, nobody, nobody}, [&] { input = read(path, layout, others); });
  py::list pairs;
  for (const auto& [source, target] : input.pairs) pairs.append(py::make_tuple(source, target));
  py::list headings;
  for (const std::string& heading : carried_headings(input.others.headings))
    headings.append(text_of(heading));
  return py::dict(
      "pairs"_a = pairs, "names"_a = input.names, "ids"_a = input.recorded.ids,
      "api"_a = input.recorded.api, "headings"_a = headings, "positions"_a = input.others.positions,
      "rows"_a = input.others.rows, "row_numbers"_a = input.others.row_numbers,
      "notices"_a = messages_for_python(notices), "warnings"_a = messages_for_python(warnings));
}

}  // namespace

void bind_tables(py::module_& module) {
  module.def("read_pairs",
             [](const py::dict& given) { return read_table(given, read_pair_input); });
  module.def("read_names",
             [](const py::dict& given) { return read_table(given, read_name_input); });
}

}  // namespace wormpath::python
