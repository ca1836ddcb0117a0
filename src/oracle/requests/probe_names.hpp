#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "endpoint/endpoint.hpp"
#include "oracle/cache/cache.hpp"

namespace wormpath {

/// Holds names of the user's job that are likely to exist. When the store has no list to ask for
/// again, CheckedRequester asks about these to distinguish a series of deleted accounts from a
/// wrong address.
class ProbeNames {
 public:
  /// The kind of request that a probe must show to work. A lookup that works does not show that the
  /// URL of the lists is right.
  enum class Target { any_request, list_request };

  ProbeNames(const Endpoint& endpoint, Cache& cache) : endpoint_(endpoint), cache_(cache) {}

  /// Replaces the candidates by names as the user typed them, the most promising first.
  void set_candidates(std::span<const std::string> typed);
  /// Records a name that the API is known to have found. It is tried before all candidates.
  void note_found(const TypedName& name) { found_ = name; }

  /// Returns a question about a name that is not known to be absent, or nothing if there is no such
  /// name or too many probes have failed. Pass the reply to `note_reply`.
  std::optional<Question> next_question(Target target);
  /// Stores the node that a good reply describes, or else rules the name out for further probes.
  void note_reply(const Question& question, const Reply& reply);

 private:
  std::optional<Question> question_about(const TypedName& name, Target target);

  const Endpoint& endpoint_;
  Cache& cache_;
  std::optional<TypedName> found_;
  std::vector<TypedName> candidates_;
  int failures_ = 0;
};

}  // namespace wormpath
