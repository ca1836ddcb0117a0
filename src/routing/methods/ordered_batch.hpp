#pragma once

#include "routing/methods/inquiry_runner.hpp"

namespace wormpath {

/// Answers the inquiries one after the other. If the method can predict the lists that later
/// inquiries need, those are fetched ahead.
Stop route_in_order(InquiryRunner& runner, std::span<const Inquiry> inquiries,
                    const RoutedSink& sink);

}  // namespace wormpath
