// What a single path and a batch have in common: growing the core, avoiding nodes, routing, and
// turning each answer into a result.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>

#include "session/call.hpp"

namespace wormpath {

/// A single path differs from a batch of one. Its budget is simply a limit, its source and target
/// may not be among the avoided nodes, and its search reports the best path so far.
enum class Asking : std::uint8_t { one_path, batch };

/// Receives the position of an inquiry and its result, which it may move from. The result has no
/// people until it is passed to `describe_people`.
using ResultSink = std::function<void(std::size_t, InquiryResult&)>;

/// Throws Error if the options do not go together. It does not open the source.
void check_path_options(const Call& call, const PathCall& options);

/// Describes the data source and a call's options, for explaining answers.
Circumstances circumstances_of(Call& call, const PathCall& options);

/// Gives the results the descriptions of their nodes. Doing that for many at once is much faster.
void describe_people(OpenSource& source, std::span<InquiryResult> results);

/// Passes a result for each inquiry to `sink`, in order, unless the call is interrupted or the API
/// fails. The options must have been checked. It sets the call's outcome to `unfinished` if more
/// requests would complete the core, the names to avoid or a set of paths.
void answer_inquiries(Call& call, std::span<const Inquiry> inquiries, const PathCall& options,
                      Asking asking, const ResultSink& sink);

}  // namespace wormpath
