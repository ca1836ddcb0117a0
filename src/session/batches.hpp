// The work of Session::path, Session::batch and Session::among.
#pragma once

#include <span>
#include <string>

#include "session/call.hpp"

namespace wormpath {

void answer_path(Call& call, const Inquiry& inquiry, const PathCall& options, PathResult& result);
void answer_batch(Call& call, std::span<const Inquiry> inquiries, const BatchCall& options,
                  BatchResult& result);
void answer_among(Call& call, std::span<const std::string> names, const BatchCall& options,
                  BatchResult& result);

}  // namespace wormpath
