#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <unordered_set>

#include "session/call.hpp"

namespace wormpath {

/// Stands in for the node of a name that the service could neither find nor deny, such as that of a
/// private account. Such a person stays in the study, and their pairs count as undecided. No source
/// numbers a node this high.
inline constexpr Node first_unidentified_node = 0xf000'0000;

/// What the parts of one study have in common. It lasts through all passes over the study.
struct StudyContext {
  StudyContext(Call& running_call, const StudyCall& study_options)
      : call(running_call),
        options(study_options),
        seed(options.random_seed.value_or(call.session.options.random_seed.value_or(1))) {}

  StudyPeople people() const {
    if (!options.groups.empty()) return StudyPeople::groups;
    return call.source().graph() != nullptr ? StudyPeople::graph : StudyPeople::drawn;
  }

  /// Returns how many accounts' counts one request brings. It goes by the configuration and not by
  /// the server's behaviour, because the sample must not depend on that.
  std::size_t counts_at_once() const {
    const HttpOracle* api = call.source().api();
    if (api == nullptr || api->endpoint().config().profiles.url.empty()) return 1;
    return api->endpoint().config().profiles.most;
  }

  /// Gives the first few warnings about names, and none of them twice.
  void warn_about_name(const std::string& text) {
    constexpr std::size_t max_warnings = 10;
    if (warnings.size() < max_warnings && warnings.insert(text).second) call.notifier.warn(text);
  }

  Call& call;
  const StudyCall& options;
  const std::uint64_t seed;
  std::unordered_set<Node> avoided;
  People::Table unidentified;  ///< Describes the nodes from `first_unidentified_node` on.
  std::set<std::string> warnings;
};

}  // namespace wormpath
