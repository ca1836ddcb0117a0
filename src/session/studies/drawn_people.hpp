#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "session/studies/accounts.hpp"
#include "session/studies/study_context.hpp"
#include "studies/people_stream.hpp"

namespace wormpath {

/// An endless stream of a service's eligible accounts, each as likely as any other. The accounts of
/// one draw may resemble each other, so only about one from each draw joins the stream, and the
/// others serve only in the pool.
class DrawnPeople final : public PeopleStream {
 public:
  /// Both arguments must outlive the stream.
  DrawnPeople(StudyContext& context, GroupTally& tally);

  /// Throws Error if very many draws in a row bring nobody who is eligible.
  Stop reach(std::size_t count) override;
  std::span<const Participant> people() const override { return people_; }
  bool is_complete() const override { return false; }
  std::optional<std::uint64_t> limit() const override { return std::nullopt; }
  const SizePool& pool() const override { return pool_; }

 private:
  Stop draw_round();
  /// Counts the account in the tally, and returns whether it is eligible.
  bool tally(Node node, const Screening& screening);

  StudyContext& context_;
  GroupTally& tally_;
  std::size_t draw_size_;
  std::uint32_t draws_ = 0;
  std::uint32_t draws_without_anybody_ = 0;
  /// Each eligible account adds its chance to this, and joins the stream if that makes it pass 1.
  double chance_carried_;
  std::unordered_set<Node> tallied_;
  std::vector<Participant> people_;
  SizePool pool_;
};

}  // namespace wormpath
