// A question of the page, or of a script, and how it is read from a request.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "web/http/json.hpp"
#include "web/person_keys.hpp"
#include "web/uploads.hpp"
#include "wormpath/session.hpp"

namespace wormpath::web {

inline constexpr std::size_t max_avoided = 100;

struct Question {
  enum class Kind : std::uint8_t {
    path,
    separation,
    brokers,
    /// A path that a script asks for. Its answer is not drawn, and is not kept.
    script_path,
  };

  Kind kind = Kind::path;
  std::optional<Edges> edges{};
  std::vector<Referent> avoid{};
  Inquiry inquiry{};
  bool all_paths = false;
  std::vector<std::shared_ptr<const Upload>> uploads{};
  StudyCall study{};  ///< It has no limits, groups or avoidance, which come from other members.
  std::size_t top = BrokersCall{}.top;
  /// Two questions have the same key if, and only if, they ask the same. A script's key is empty.
  std::string key{};

  bool is_study() const { return kind == Kind::separation || kind == Kind::brokers; }
};

using wormpath::word_for;
std::string_view word_for(Question::Kind kind);

/// Reads a question of the page. Throws Refusal.
Question read_question(Fields& fields, const SourceAbilities& source, const PersonKeys& keys,
                       Uploads& uploads);

}  // namespace wormpath::web
