// The routes under /truth/, from which benchmarks get pairs with known distances and have their
// paths checked. They read the whole graph, whatever the dialect hides. docs/mock.md lists them.
#pragma once

#include <string_view>

#include "mock_api/dialect.hpp"
#include "mock_api/message.hpp"
#include "mock_api/network.hpp"

namespace wormpath::mock {

inline constexpr std::string_view truth_prefix = "/truth/";

/// Answers a request whose path starts with `truth_prefix`. The status is 400 if a parameter is
/// wrong or the graph has no pairs of the requested kind.
Reply serve_truth(const Request& request, const Network& network, const Dialect& dialect);

}  // namespace wormpath::mock
