#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/text_reader.hpp"
#include "text/zip_archive.hpp"

namespace wormpath {

/// The parts of an xlsx workbook that its sheets share: their names, the table of strings and the
/// number formats. SheetReader reads the cells. Throws Error if the workbook is damaged.
class Workbook {
 public:
  struct Sheet {
    std::string name;
    std::size_t entry = 0;  ///< Its position in the archive.
    bool hidden = false;
  };

  /// The day from which a workbook counts its dates.
  enum class Epoch : std::uint8_t { year_1900, year_1904 };

  explicit Workbook(ZipArchive archive);

  const std::string& file_name() const { return archive_.file()->name(); }
  /// Returns the worksheets, without those that only show a chart.
  const std::vector<Sheet>& sheets() const { return sheets_; }
  /// Finds a sheet by its name, ignoring the case of ASCII letters. Returns null if there is none.
  const Sheet* find_sheet(std::string_view name) const;
  /// Returns the XML of an entry of the archive.
  TextReader open(std::size_t entry) const { return {ByteReader(archive_, entry), ""}; }

  /// Returns nothing if the table of strings has no such item.
  std::optional<std::string_view> shared_string(std::size_t index) const;
  /// Whether a number with this style is shown as a date or a time.
  bool is_date_style(std::size_t style) const {
    return style < date_styles_.size() && date_styles_[style];
  }
  Epoch epoch() const { return epoch_; }

 private:
  ZipArchive archive_;
  std::vector<Sheet> sheets_;
  std::string strings_;                   ///< The shared strings, concatenated.
  std::vector<std::size_t> string_ends_;  ///< The offset in `strings_` at which each one ends.
  std::vector<bool> date_styles_;
  Epoch epoch_ = Epoch::year_1900;
};

}  // namespace wormpath
