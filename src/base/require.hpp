// Assertions that every layer uses to check its preconditions.
#pragma once

namespace wormpath {

/// Throws std::logic_error. Call it through WORMPATH_REQUIRE.
[[noreturn]] void fail_precondition(const char* condition, const char* file, int line);

}  // namespace wormpath

/// Asserts a precondition of the project's own code. Only builds that include the tests evaluate
/// the condition, so it must not be used to validate input.
#ifdef WORMPATH_ASSERTIONS
#define WORMPATH_REQUIRE(condition) \
  ((condition) ? void() : ::wormpath::fail_precondition(#condition, __FILE__, __LINE__))
#else
#define WORMPATH_REQUIRE(condition) void(sizeof(!(condition)))
#endif
