// Tests of FunctionOracle that need a simulated clock. tests/python has the other tests of it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "oracle/function/function_oracle.hpp"
#include "support/api.hpp"

namespace wormpath::test {
namespace {

using namespace std::chrono_literals;

class Functions : public ApiTest {
 protected:
  /// Gives the neighbors in a network of the numbers from 0 up, each joined to the next.
  FunctionReply line(const std::string& id) {
    calls.push_back(clock.uptime());
    const int node = std::stoi(id);
    return {{std::to_string(std::abs(node - 1)), std::to_string(node + 1)}};
  }

  Answer ask(const Inquiry& pair) {
    FunctionOracle source(function, clock);
    Network network(source);
    return Router(network).route(pair);
  }

  std::vector<Duration> calls;
  FunctionOptions function{.list_of = [this](const std::string& id, Direction) { return line(id); },
                           .store = options.store};
};

TEST_F(Functions, KeepToTheRateAcrossRunsAndAreNotCalledTwice) {
  function.rates = {"3/1m"};
  function.budget = 4;
  EXPECT_EQ(ask({"0", "8"}).stop, Stop::budget);
  EXPECT_TRUE(ask({"0", "8"}).exact());
  ASSERT_EQ(calls.size(), 8);
  for (std::size_t i = 3; i < calls.size(); ++i) EXPECT_GE(calls[i] - calls[i - 3], 1min);
}

TEST_F(Functions, AreWaitedForAsTheyAskButNotForEver) {
  function.list_of = [this](const std::string& id, Direction) {
    return FunctionReply{.ids = line(id).ids, .retry_after = 20s};
  };
  EXPECT_EQ(ask({"0", "1"}).stop, Stop::unavailable);
  ASSERT_EQ(calls.size(), 30);
  EXPECT_GE(calls[1] - calls[0], 20s);
  EXPECT_EQ(from_store("SELECT count(*) FROM lists"), 0);
}

TEST_F(Functions, ThatThrowAreCountedAndStoreNothing) {
  function.list_of = [](const std::string&, Direction) -> FunctionReply {
    throw std::domain_error("mine");
  };
  EXPECT_THROW(ask({"0", "1"}), std::domain_error);
  EXPECT_EQ(from_store("SELECT count(*) FROM requests WHERE took IS NOT NULL"), 1);
  EXPECT_EQ(from_store("SELECT count(*) FROM lists"), 0);
}

}  // namespace
}  // namespace wormpath::test
