#pragma once

#include <boost/math/policies/policy.hpp>

namespace wormpath {

/// The policy for every call of Boost.Math. By default Boost computes in long double, and then its
/// start-up code aborts under Valgrind.
using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

}  // namespace wormpath
