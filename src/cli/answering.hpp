// What `path` and `batch` have in common.
#pragma once

#include <span>

#include "cli/run.hpp"

namespace wormpath::cli {

struct Answering {
  BatchReport report;
  /// The core, the names to avoid, or the rest of some pair's paths wait for more requests.
  bool unfinished = false;
};

/// The whole file is read before anything is spent.
std::vector<Inquiry> read_inquiries(Run& run);

/// Opens the source unless it is open, grows the core if asked to, and prints each answer before
/// passing it to `sink`. With `plan`, a budget is spread over all the inquiries.
Answering answer_all(Run& run, std::span<const Inquiry> inquiries, bool plan,
                     const AnswerSink& sink);

}  // namespace wormpath::cli
