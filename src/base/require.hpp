#pragma once

namespace wormpath {

[[noreturn]] void fail_precondition(const char* condition, const char* file, int line);

}  // namespace wormpath

/// Asserts a precondition of our own code, in builds that have the tests. Never for input.
#ifdef WORMPATH_ASSERTIONS
#define WORMPATH_REQUIRE(condition) \
  ((condition) ? void() : ::wormpath::fail_precondition(#condition, __FILE__, __LINE__))
#else
#define WORMPATH_REQUIRE(condition) void(sizeof(!(condition)))
#endif
