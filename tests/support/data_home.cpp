// Points XDG_DATA_HOME at a temporary folder for every test, because the library records there
// which host a token was used with.
#include <gtest/gtest.h>

#include <cstdlib>
#include <optional>

#include "support/files.hpp"

namespace wormpath::test {
namespace {

class TemporaryDataHome : public testing::EmptyTestEventListener {
  void OnTestStart(const testing::TestInfo& /*test*/) override {
    setenv("XDG_DATA_HOME", folder_.emplace().path().c_str(), 1);
  }
  void OnTestEnd(const testing::TestInfo& /*test*/) override { folder_.reset(); }

  std::optional<TempDir> folder_;
};

[[maybe_unused]] const bool has_temporary_data_home = [] {
  testing::UnitTest::GetInstance()->listeners().Append(new TemporaryDataHome);
  return true;
}();

}  // namespace
}  // namespace wormpath::test
