#include "wormpath/input.hpp"

#include <utility>

#include "formats/name_list.hpp"
#include "wormpath/session.hpp"

namespace wormpath {

std::vector<Inquiry> read_pair_file(const std::string& path, const FileLayout& layout) {
  std::vector<Inquiry> inquiries;
  for (NamePair& pair : read_pairs(path, read_options_for(layout)))
    inquiries.push_back({std::move(pair.source), std::move(pair.target)});
  return inquiries;
}

std::vector<std::string> read_name_file(const std::string& path, const FileLayout& layout) {
  return read_names(path, read_options_for(layout), Session::max_names);
}

}  // namespace wormpath
