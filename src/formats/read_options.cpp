#include "formats/read_options.hpp"

#include "wormpath/input.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {
namespace {

/// Copies the members that GraphOptions and FileLayout have in common.
template <class Options>
ReadOptions shared_read_options(const Options& options) {
  return {.header = options.header,
          .delimiter = options.delimiter,
          .encoding = options.encoding,
          .notice = options.on_notice,
          .columns = options.columns,
          .sheet = options.sheet,
          .real_names = options.real_names,
          .warning = options.on_warning ? options.on_warning : options.on_notice,
          .table = options.table.get()};
}

}  // namespace

ReadOptions read_options_for(const GraphOptions& options) {
  ReadOptions reading = shared_read_options(options);
  reading.on_progress = options.on_progress;
  return reading;
}

ReadOptions read_options_for(const FileLayout& layout) {
  ReadOptions reading = shared_read_options(layout);
  reading.bytes = layout.bytes.get();
  return reading;
}

}  // namespace wormpath
