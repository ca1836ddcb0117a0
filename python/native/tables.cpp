#include "tables.hpp"

#include <pybind11/stl.h>

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "conversions.hpp"
#include "keywords.hpp"
#include "linked_session.hpp"
#include "wormpath/batch_input.hpp"
#include "wormpath/group_input.hpp"
#include "wormpath/report.hpp"

namespace wormpath::python {
namespace {

/// Returns the messages as Python text, with keywords in place of the flags that they advise.
py::list messages_for_python(const std::vector<std::string>& messages) {
  constexpr std::pair<std::string_view, std::string_view> flags[] = {
      {"--real-name", "real_name"}, {"--header", "header=True"}, {"--columns", "columns"}};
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

/// Runs a reader without the GIL, and collects the messages that it gives about its table.
class TableReading {
 public:
  explicit TableReading(const py::dict& given)
      : path_(given["path"].cast<std::string>()), layout_(file_layout(given)) {}

  /// Returns `read(path, layout)`.
  template <class Read>
  auto run(const Read& read) {
    FileLayout layout = layout_;
    layout.on_notice = [this](const std::string& text) { notices_.push_back(text); };
    layout.on_warning = [this](const std::string& text) { warnings_.push_back(text); };
    decltype(read(path_, layout)) result;
    run_unlinked([&] { result = read(path_, layout); });
    return result;
  }

  py::list notices() const { return messages_for_python(notices_); }
  py::list warnings() const { return messages_for_python(warnings_); }

 private:
  std::string path_;
  FileLayout layout_;
  std::vector<std::string> notices_;
  std::vector<std::string> warnings_;
};

using ReadInput = BatchInput (*)(const std::string&, const FileLayout&, OtherColumns);

/// Reads a table without the GIL, and returns the dict that _native.pyi describes.
py::dict read_table(const py::dict& given, ReadInput read) {
  using namespace py::literals;
  const OtherColumns others =
      py::bool_(given["keep_columns"]) ? OtherColumns::keep : OtherColumns::skip;
  TableReading reading(given);
  const BatchInput input = reading.run([&](const std::string& path, const FileLayout& layout) {
    return read(path, layout, others);
  });
  py::list pairs;
  for (const auto& [source, target] : input.pairs) pairs.append(py::make_tuple(source, target));
  py::list headings;
  for (const std::string& heading : carried_headings(input.others.headings))
    headings.append(text_of(heading));
  return py::dict("pairs"_a = pairs, "names"_a = input.names, "ids"_a = input.recorded.ids,
                  "api"_a = input.recorded.api, "headings"_a = headings,
                  "positions"_a = input.others.positions, "rows"_a = input.others.rows,
                  "row_numbers"_a = input.others.row_numbers, "notices"_a = reading.notices(),
                  "warnings"_a = reading.warnings());
}

py::dict read_groups(const py::dict& given) {
  using namespace py::literals;
  const auto group_by = given["group_by"].cast<std::optional<std::string>>();
  TableReading reading(given);
  const std::vector<StudyGroup> read =
      reading.run([&](const std::string& path, const FileLayout& layout) {
        return group_by ? read_roster(path, *group_by, layout)
                        : std::vector{read_group(path, layout)};
      });
  py::list groups;
  for (const auto& [label, names, address, recorded] : read) {
    groups.append(py::dict("label"_a = text_of(label), "names"_a = names, "address"_a = address,
                           "ids"_a = recorded.ids, "api"_a = recorded.api));
  }
  return py::dict("groups"_a = groups, "notices"_a = reading.notices(),
                  "warnings"_a = reading.warnings());
}

}  // namespace

void bind_tables(py::module_& module) {
  module.def("read_pairs",
             [](const py::dict& given) { return read_table(given, read_pair_input); });
  module.def("read_names",
             [](const py::dict& given) { return read_table(given, read_name_input); });
  module.def("read_groups", read_groups);
  module.def("is_list_address", is_list_address);
}

}  // namespace wormpath::python
