#include "web/views/public_labels.hpp"

#include <cstddef>
#include <utility>

namespace wormpath::web {

PublicLabels::PublicLabels(const Findings& findings, const Report& report) : findings_(findings) {
  for (const ShownPerson& shown : report.people) {
    if (shown.unnamed) placeholders_.emplace(shown.node, shown.label);
  }
}

std::string PublicLabels::label(Node node) {
  if (const Person& person = findings_.person(node); person.may_be_shown()) return person.name;
  return placeholders_.emplace(node, "unnamed " + std::to_string(placeholders_.size() + 1))
      .first->second;
}

Inquiry PublicLabels::ends(const InquiryResult& result) {
  const auto label_end = [&](std::size_t end, const std::string& typed) -> std::string {
    if (const auto node = result.ends[end]) return label(*node);
    return result.circumstances->marks_discreet ? "unnamed" : typed;
  };
  return {label_end(0, result.inquiry.source), label_end(1, result.inquiry.target)};
}

People PublicLabels::masked(std::span<const Node> nodes) {
  People::Table table;
  for (const Node node : nodes) {
    const Person& person = findings_.person(node);
    table.emplace(node, person.may_be_shown()
                            ? person
                            : Person{node, label(node), label(node), person.discreet});
  }
  return {std::move(table), 0};
}

}  // namespace wormpath::web
