#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "wormpath/router.hpp"

namespace wormpath::cli {

/// Every pair among some names, and what is known of its distance.
class Distances {
 public:
  /// Repeated names are dropped. Undirected pairs are asked once.
  Distances(const std::vector<std::string>& names, bool directed);

  const std::vector<std::string>& names() const { return names_; }
  const std::vector<Inquiry>& inquiries() const { return inquiries_; }
  /// `index` is the inquiry's.
  void note(std::size_t index, const Answer& answer);

  /// "3" if proven, "<=3" if not, "inf" for no path, and "" if nothing is known.
  const std::string& cell(std::size_t from, std::size_t to) const {
    return cells_[from * names_.size() + to];
  }
  std::string as_csv() const;

 private:
  bool directed_;
  std::vector<std::string> names_;
  std::vector<Inquiry> inquiries_;
  std::vector<std::pair<std::size_t, std::size_t>> places_;
  std::vector<std::string> cells_;
};

}  // namespace wormpath::cli
