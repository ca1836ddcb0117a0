#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "routing/knowledge/gateway.hpp"
#include "routing/stepping/step_tuning.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// Returns, for each inquiry in a batch, the factors by which lists near its source and its target
/// are worth more than usual. They grow with the number of later inquiries that share its source or
/// target, since those will find its lists in the cache. The results point into `inquiries`.
inline std::vector<Reuse> reuse_in(std::span<const Inquiry> inquiries, bool directed) {
  std::vector<Reuse> all(inquiries.size());
  std::array<std::unordered_map<std::string_view, std::size_t>, 2> uses;
  for (std::size_t i = inquiries.size(); i-- > 0;) {
    all[i] = {step_tuning::reuse_factor(++uses[0][inquiries[i].source]),
              step_tuning::reuse_factor(++uses[directed ? 1 : 0][inquiries[i].target]),
              inquiries.subspan(i)};
  }
  return all;
}

/// Sets Gateway::reuse for a scope.
class ReuseScope {
 public:
  ReuseScope(Gateway& gateway, Reuse reuse) : gateway_(gateway) { gateway.reuse = reuse; }
  ~ReuseScope() { gateway_.reuse = {}; }
  ReuseScope(const ReuseScope&) = delete;
  ReuseScope& operator=(const ReuseScope&) = delete;

 private:
  Gateway& gateway_;
};

}  // namespace wormpath
