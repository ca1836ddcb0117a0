#include "session/repeated_people.hpp"

#include <fmt/format.h>

#include "wormpath/text.hpp"

namespace wormpath {

void RepeatedPeople::note(std::size_t name, std::optional<Node> node) {
  if (!node) return;
  const std::size_t first = first_name_of_.try_emplace(*node, name).first->second;
  if (first != name) original_of_.try_emplace(name, first);
}

std::string RepeatedPeople::warning(const std::vector<std::string>& names) const {
  const auto [repeat, original] = *original_of_.begin();
  return fmt::format("Left out {} of somebody whom the list has already, as {} is {}.",
                     counted(original_of_.size(), "further name"), excerpt(names[repeat]),
                     excerpt(names[original]));
}

DistanceTable RepeatedPeople::without_repeats(const DistanceTable& distances) const {
  std::vector<std::size_t> kept;
  for (std::size_t name = 0; name < distances.names().size(); ++name) {
    if (!is_repeat(name)) kept.push_back(name);
  }
  return distances.subset(kept);
}

}  // namespace wormpath
