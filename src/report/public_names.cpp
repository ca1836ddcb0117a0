#include "report/public_names.hpp"

#include <fmt/format.h>

namespace wormpath {

const ShownPerson& PublicNames::entry_for(Node node) {
  const auto [position, is_new] = positions_.emplace(node, shown_.size());
  if (is_new) {
    const bool unnamed = directory_.is_discreet(node) != false;
    shown_.push_back({node,
                      unnamed ? fmt::format("unnamed {}", ++placeholders_) : directory_.name(node),
                      unnamed});
  }
  return shown_[position->second];
}

std::string PublicNames::label(Node node) {
  some_unchecked_ = some_unchecked_ || !directory_.is_discreet(node).has_value();
  return entry_for(node).label;
}

std::string PublicNames::minor_label(Node node) {
  return entry_for(node).label;
}

Picture::Box PublicNames::box(Node node, std::uint32_t layer) {
  Picture::Box box{.node = node, .label = label(node), .layer = layer};
  box.unnamed = entry_for(node).unnamed;
  if (!box.unnamed) box.url = directory_.profile_url(node);
  return box;
}

}  // namespace wormpath
