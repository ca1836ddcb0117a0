#include "wormpath/input.hpp"

#include "formats/batch_tables.hpp"
#include "wormpath/batch_input.hpp"

namespace wormpath {

BatchInput read_pair_input(const std::string& path, const FileLayout& layout, OtherColumns others) {
  return read_pair_table(path, read_options_for(layout), others);
}

BatchInput read_name_input(const std::string& path, const FileLayout& layout, OtherColumns others) {
  return read_name_table(path, read_options_for(layout), others, Session::max_names);
}

std::vector<Inquiry> read_pair_file(const std::string& path, const FileLayout& layout) {
  return read_pair_input(path, layout).pairs;
}

std::vector<std::string> read_name_file(const std::string& path, const FileLayout& layout) {
  return read_name_input(path, layout).names;
}

}  // namespace wormpath
