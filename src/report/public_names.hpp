#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "report/picture.hpp"
#include "wormpath/report.hpp"

namespace wormpath {

/// Labels nodes for a picture or a report that may be published. Whoever asks not to be shown to
/// the public gets a placeholder such as "unnamed 1", and so does anybody for whom that is not
/// known.
class PublicNames {
 public:
  explicit PublicNames(Directory directory) : directory_(std::move(directory)) {}

  std::string label(Node node);
  /// Labels a node whose name a reader would not miss, such as a dot in a picture. It has no effect
  /// on `some_were_unchecked`.
  std::string minor_label(Node node);
  /// Returns a box with the node's label and, unless its name is withheld, the link to its profile.
  Picture::Box box(Node node, std::uint32_t layer);

  /// Whether a name has been withheld only because the person's wish is not known.
  bool some_were_unchecked() const { return some_unchecked_; }
  /// Returns everybody who has been labelled, in the order of their first labelling.
  const std::vector<ShownPerson>& shown() const { return shown_; }

 private:
  const ShownPerson& entry_for(Node node);

  Directory directory_;
  std::vector<ShownPerson> shown_;
  std::map<Node, std::size_t> positions_;
  std::size_t placeholders_ = 0;
  bool some_unchecked_ = false;
};

}  // namespace wormpath
