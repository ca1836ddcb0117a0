// Checks what a forked child can do with the sources, networks and sessions of its parent, and that
// none of it harms the parent.
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <functional>
#include <future>
#include <memory>
#include <optional>
#include <string>
#include <thread>

#include "support/api.hpp"
#include "support/child_process.hpp"
#include "wormpath/session.hpp"

namespace wormpath::test {
namespace {

using testing::HasSubstr;

void expect_fork_error(const std::function<void()>& action) {
  EXPECT_THAT(error_from(action), HasSubstr("before the process forked"));
}

/// Returns the list of a node on an endless line of numbers.
FunctionReply number_line(const std::string& id, Direction /*direction*/) {
  return {{std::to_string(std::stoi(id) - 1), std::to_string(std::stoi(id) + 1)}};
}

std::size_t hops(Session& session, const Inquiry& inquiry) {
  return session.path(inquiry).answered.value().answer.length();
}

class ForkedChildren : public ApiTest {
 protected:
  ForkedChildren() { serve(graph_of(star_links(30))); }

  GraphSource graph_source(const std::string& store) const {
    GraphSource source;
    source.graph = dir.write("edges.txt", "1 2\n2 3\n3 4\n");
    source.options.store = store;
    return source;
  }
};

TEST_F(ForkedChildren, GetAnErrorFromAnInheritedApiAndMayDestroyIt) {
  std::unique_ptr<Source> source = open_api(options);
  std::optional<Network> network(std::in_place, *source);
  std::optional<Router> router(std::in_place, *network);
  ASSERT_EQ(router->route({"1", "2"}).length(), 2);
  const std::uint64_t served_before = served();
  EXPECT_EQ(run_in_child([&] {
              expect_fork_error([&] { router->route({"3", "4"}); });
              expect_fork_error([&] { source->store_report(); });
              router.reset();
              network.reset();
              source.reset();
            }),
            0);
  EXPECT_EQ(served(), served_before);
  EXPECT_EQ(router->route({"3", "4"}).length(), 2);
  source->finish();
  EXPECT_EQ(from_store("SELECT count(*) FROM lists"), source->spend().queries);
}

TEST_F(ForkedChildren, GetAnErrorFromEverySessionThatHasAStore) {
  for (const SessionOptions& each :
       {SessionOptions{.source = options},
        SessionOptions{.source = graph_source(dir.path("graph.sqlite"))},
        SessionOptions{.source = FunctionOptions{.list_of = number_line,
                                 .store = dir.path("function.sqlite")}}}) {
    std::optional<Session> session(each);
    const PathResult earlier = session->path({"1", "3"});
    EXPECT_EQ(run_in_child([&] {
                expect_fork_error([&] { session->path({"2", "4"}); });
                EXPECT_EQ(session->summary().spend.requests, earlier.summary.spend.requests);
                session->close();
                session.reset();
              }),
              0);
    EXPECT_EQ(hops(*session, {"2", "4"}), 2);
  }
}

TEST_F(ForkedChildren, KeepUsingSessionsThatHaveNoStoreOpen) {
  Session graph({.source = graph_source("")});
  Session function({.source = FunctionOptions{.list_of = number_line}});
  Session unopened({.source = options});
  graph.open();
  ASSERT_EQ(hops(function, {"1", "2"}), 1);
  EXPECT_EQ(run_in_child([&] {
              for (Session* session : {&graph, &function, &unopened}) {
                EXPECT_EQ(hops(*session, {"2", "4"}), 2);
                session->close();
              }
            }),
            0);
}

TEST_F(ForkedChildren, GetAnErrorIfAnotherThreadWasInACall) {
  std::promise<void> forked;
  const std::shared_future<void> may_return = forked.get_future().share();
  std::atomic<int> calls = 0;
  const FunctionOptions slow{.list_of = [&](const std::string& id, Direction direction) {
    ++calls;
    calls.notify_all();
    may_return.wait();
    return number_line(id, direction);
  }};
  std::optional<Session> session(SessionOptions{.source = slow});
  const std::unique_ptr<Source> source = open_function(slow);
  std::optional<Network> network(std::in_place, *source);
  const std::jthread in_session([&] { EXPECT_EQ(hops(*session, {"1", "3"}), 2); });
  calls.wait(0);
  const std::jthread in_network([&] { Router(*network).route({"1", "3"}); });
  calls.wait(1);
  EXPECT_EQ(run_in_child([&] {
              expect_fork_error([&] { session->path({"1", "2"}); });
              expect_fork_error([&] { network->core_size(); });
              session->close();
              session.reset();
              network.reset();
            }),
            0);
  forked.set_value();
}

TEST_F(ForkedChildren, OpenTheSameStoreWhileAThreadOfTheParentWrites) {
  const StoreOptions file{options.store, "test"};
  Store store(file);
  std::jthread writer([&](const std::stop_token& stop) {
    while (!stop.stop_requested()) Store(file).set_meta("parent", 1);
  });
  constexpr int children = 40;
  for (int child = 0; child < children; ++child)
    ASSERT_EQ(run_in_child([&] { Store(file).set_meta("child " + std::to_string(child), 1); }), 0);
  writer = {};
  store.verify();
  EXPECT_EQ(store.database().number("SELECT count(*) FROM meta WHERE key LIKE 'child %'"),
            children);
}

TEST_F(ForkedChildren, LeaveTheParentsTransactionAndLocksAlone) {
  const StoreOptions file{options.store, "test"};
  std::optional<Store> store(file);
  auto lock = store->locks().try_lock(lock_number::of_run(1));
  std::optional<Transaction> transaction(store->database());
  store->set_meta("key", 1);
  EXPECT_EQ(run_in_child([&] {
              transaction.reset();
              lock.reset();
              store.reset();
            }),
            0);
  transaction->commit();
  Store other(file);
  EXPECT_TRUE(other.locks().held_elsewhere(lock_number::of_run(1)));
  EXPECT_EQ(other.meta_number("key"), 1);
}

// This test starts no mock, because its child does far more than a child may do if the parent had
// another thread.
TEST(OrphanedChildren, DoNotKeepTheLocksOfAParentThatHasDied) {
  const TempDir dir;
  const StoreOptions file{dir.path("store.sqlite"), "test"};
  std::array<int, 2> test_ended{};
  std::array<int, 2> child_started{};
  ASSERT_EQ(pipe(test_ended.data()) + pipe(child_started.data()), 0);
  char byte = 0;
  EXPECT_EQ(run_in_child([&] {
              Store store(file);
              const Transaction writing(store.database());
              if (const pid_t orphan = fork(); orphan != 0) _exit(orphan < 0 ? errno : 0);
              close(test_ended[1]);
              _exit(static_cast<int>(write(child_started[1], &byte, 1) != 1 ||
                                     read(test_ended[0], &byte, 1) != 0));
            }),
            0);
  // With this end closed, the read fails instead of waiting if the orphan has died.
  close(child_started[1]);
  EXPECT_EQ(read(child_started[0], &byte, 1), 1);
  Store store(file);
  EXPECT_FALSE(store.locks().held_elsewhere(lock_number::crawling));
  EXPECT_EQ(error_from([&] { store.set_meta("key", 1); }), "");
  for (const int descriptor : {test_ended[0], test_ended[1], child_started[0]}) close(descriptor);
}

}  // namespace
}  // namespace wormpath::test
