#pragma once

#include "routing/methods/inquiry_runner.hpp"

namespace wormpath {

/// Answers pairs one after the other, fetching ahead for the next ones where that wastes nothing.
Stop route_in_order(InquiryRunner& runner, std::span<const Inquiry> inquiries,
                    const RoutedSink& sink);

}  // namespace wormpath
