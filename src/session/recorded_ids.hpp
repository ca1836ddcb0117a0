// Answers and exports record the id behind each name. When such a file is asked about again, these
// functions make its names stand for the same nodes, even if a name has passed to somebody else or
// an id looks like a login.
#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "session/call.hpp"

namespace wormpath {

/// Throws Error unless there is an id for each name, or none at all.
void check_recorded_count(const RecordedIds& recorded, std::size_t name_count);

/// Returns the text to look up for each of `names`, in the form that the call's source reads as the
/// recorded id. A name stays as it is if it has no id that applies to this source.
std::vector<std::string> texts_to_look_up(Call& call, std::span<const std::string> names,
                                          const RecordedIds& recorded);

/// Says which end of each pair comes from the list of names, in a batch from or to one node.
enum class ListedEnd : std::uint8_t { source, target };

/// Returns the call with its recorded ids, which are those of a list of names, laid out as pairs.
BatchCall with_ids_of_pairs(BatchCall call, ListedEnd listed);

/// Applies the recorded ids of a batch, and warns where they disagree with the present names.
class RecordedPairs {
 public:
  /// `recorded` has two ids for each inquiry, or none at all. The arguments must outlive the
  /// object.
  RecordedPairs(Call& call, std::span<const Inquiry> inquiries, const RecordedIds& recorded);

  /// Returns the inquiries to route, in the order of the given ones.
  std::span<const Inquiry> to_look_up() const { return rewritten_.empty() ? given_ : rewritten_; }
  /// Puts the given inquiry back into the result for that position of `to_look_up`.
  void restore(std::size_t index, InquiryResult& result);

 private:
  void check_name(const std::string& name, const std::string& id, Node node);

  Call& call_;
  std::span<const Inquiry> given_;
  const RecordedIds& recorded_;
  std::vector<Inquiry> rewritten_;
  std::set<std::string> warned_about_;
};

}  // namespace wormpath
