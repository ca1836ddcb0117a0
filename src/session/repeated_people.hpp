#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "wormpath/results.hpp"

namespace wormpath {

/// Finds the names of a list that stand for the same node as another, such as "@ann" and "Ann", so
/// that Session::among counts each person once. It learns from the answers, and makes no request.
/// Names are known by their position in the list.
class RepeatedPeople {
 public:
  /// Records the node of a name, if that is known. The first name that has a node stands for it.
  void note(std::size_t name, std::optional<Node> node);

  bool is_repeat(std::size_t name) const { return original_of_.contains(name); }
  bool empty() const { return original_of_.empty(); }

  /// Says how many names are repeats, with an example. There must be one.
  std::string warning(const std::vector<std::string>& names) const;
  DistanceTable without_repeats(const DistanceTable& distances) const;

 private:
  std::unordered_map<Node, std::size_t> first_name_of_;
  std::map<std::size_t, std::size_t> original_of_;
};

}  // namespace wormpath
