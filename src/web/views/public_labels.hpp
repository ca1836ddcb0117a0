// Names people in the parts of a result that the report does not write, as the report names them.
#pragma once

#include <map>
#include <span>
#include <string>

#include "web/questions/findings.hpp"

namespace wormpath::web {

/// Gives whoever may not be shown a placeholder such as "unnamed 1". Anybody whom the report shows
/// has the same number as there.
class PublicLabels {
 public:
  /// The findings must outlive this object.
  explicit PublicLabels(const Findings& findings, const Report& report = {});

  std::string label(Node node);
  /// Returns the labels of a path's ends. A name that was not looked up may be that of a person who
  /// asks not to be shown, so it is withheld wherever people can ask for that.
  Inquiry ends(const InquiryResult& result);
  /// Describes the nodes, with a placeholder for the id and the name of whoever may not be shown.
  People masked(std::span<const Node> nodes);

 private:
  const Findings& findings_;
  std::map<Node, std::string> placeholders_;
};

}  // namespace wormpath::web
