// The mock's HTTP endpoints under /truth/, from which benchmarks get pairs with known distances and
// have their paths checked. They see every link of the graph, including those that the imitated
// service would withhold, such as private lists. docs/mock.md lists them.
#pragma once

#include <string_view>

#include "mock_api/dialect.hpp"
#include "mock_api/message.hpp"
#include "mock_api/network.hpp"

namespace wormpath::mock {

inline constexpr std::string_view truth_prefix = "/truth/";

/// Answers a request whose path starts with `truth_prefix`. The status is 400 if a parameter is
/// wrong or the graph has too few connected pairs with the kind of target that the parameter `to`
/// asks for ("active" or "famous").
Reply serve_truth(const Request& request, const Network& network, const Dialect& dialect);

}  // namespace wormpath::mock
