#include "tables.hpp"

#include <pybind11/stl.h>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "conversions.hpp"
#include "interpreter_link.hpp"
#include "keywords.hpp"
#include "wormpath/input.hpp"

namespace wormpath::python {
namespace {

/// Returns the messages as Python text. A warning's only flag is --real-name.
py::list messages_for_python(const std::vector<std::string>& messages) {
  constexpr std::string_view flag = "--real-name";
  py::list result;
  for (std::string message : messages) {
    if (const std::size_t at = message.rfind(flag); at != std::string::npos)
      message.replace(at, flag.size(), as_keyword("real_name"));
    result.append(text_of(message));
  }
  return result;
}

/// Returns what `read(path, layout)` gives without the GIL, and then its notices and its warnings.
template <class Read>
py::tuple read_table(const py::dict& given, const Read& read) {
  FileLayout layout = file_layout(given);
  const auto path = given["path"].cast<std::string>();
  std::vector<std::string> notices;
  std::vector<std::string> warnings;
  layout.on_notice = [&](const std::string& text) { notices.push_back(text); };
  layout.on_warning = [&](const std::string& text) { warnings.push_back(text); };
  decltype(read(path, layout)) rows;
  const py::none nobody;
  InterpreterLink::run({nobody, nobody, nobody}, [&] { rows = read(path, layout); });
  return py::make_tuple(std::move(rows), messages_for_python(notices),
                        messages_for_python(warnings));
}

std::vector<std::pair<std::string, std::string>> read_name_pairs(const std::string& path,
                                                                 const FileLayout& layout) {
  std::vector<std::pair<std::string, std::string>> pairs;
  for (Inquiry& inquiry : read_pair_file(path, layout))
    pairs.emplace_back(std::move(inquiry.source), std::move(inquiry.target));
  return pairs;
}

}  // namespace

void bind_tables(py::module_& module) {
  module.def("read_pairs",
             [](const py::dict& given) { return read_table(given, read_name_pairs); });
  module.def("read_names", [](const py::dict& given) {
    return read_table(given, [](const std::string& path, const FileLayout& layout) {
      return read_name_file(path, layout);
    });
  });
}

}  // namespace wormpath::python
