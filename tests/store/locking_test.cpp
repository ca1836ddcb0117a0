// Checks that a store's locks hold against other connections, whatever else the process does with
// its files. Plain SQLite connections stand for other programs.
#include <gmock/gmock.h>
#include <sqlite3.h>
#include <unistd.h>

#include <filesystem>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "store/file_system.hpp"
#include "store/schema.hpp"
#include "store/store.hpp"
#include "support/child_process.hpp"
#include "support/files.hpp"

namespace wormpath::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

/// A connection through SQLite's own VFS, which never waits for a lock.
class PlainConnection {
 public:
  explicit PlainConnection(const std::string& path) {
    sqlite3_open(path.c_str(), &handle_);
    run("SELECT * FROM meta");
  }
  ~PlainConnection() { sqlite3_close(handle_); }
  PlainConnection(const PlainConnection&) = delete;
  PlainConnection& operator=(const PlainConnection&) = delete;

  int run(const char* sql) { return sqlite3_exec(handle_, sql, nullptr, nullptr, nullptr); }
  int checkpoint() {
    return sqlite3_wal_checkpoint_v2(handle_, nullptr, SQLITE_CHECKPOINT_PASSIVE, nullptr, nullptr);
  }

 private:
  sqlite3* handle_ = nullptr;
};

class StoreLocks : public testing::Test {
 protected:
  StoreLocks() {
    options.listeners.on_notice = [this](const std::string& text) { notices.push_back(text); };
    options.listeners.on_warning = options.listeners.on_notice;
  }

  /// Opens and closes each of the store's files, as a backup would.
  void read_every_file() const {
    for (const char* ending : {"", "-wal", "-shm", "-lock"}) read_file(options.path + ending);
  }
  /// Replaces the store with an empty one of the first format.
  void create_old_store() const {
    Database database(dir.write("store", ""), Database::Access::read_write);
    database.use_wal();
    migrate(database, migrations().first(1));
  }

  TempDir dir;
  StoreOptions options{dir.path("store"), "test"};
  std::vector<std::string> notices;
};

TEST_F(StoreLocks, KeepTheLogAfterTheProcessHasReadTheFiles) {
  Store store(options);
  store.set_meta("before", 1);
  read_every_file();
  EXPECT_EQ(run_in_child([&] { PlainConnection(options.path).run("SELECT 1"); }), 0);
  store.set_meta("after", 2);
  EXPECT_TRUE(fs::exists(options.path + "-wal"));
  EXPECT_EQ(run_in_child([&] { EXPECT_EQ(Store(options).meta_number("after"), 2); }), 0);
}

TEST_F(StoreLocks, KeepOutWritersAfterTheProcessHasReadTheFiles) {
  Store store(options);
  const Transaction writing(store.database());
  read_every_file();
  EXPECT_EQ(PlainConnection(options.path).run("BEGIN IMMEDIATE"), SQLITE_BUSY);
}

TEST_F(StoreLocks, OfTheApplicationsOwnConnectionSurviveClosingTheStore) {
  std::optional<Store> store(options);
  PlainConnection own(options.path);
  ASSERT_EQ(own.run("BEGIN IMMEDIATE"), SQLITE_OK);
  store.reset();
  const auto open_descriptors = [] {
    return std::distance(fs::directory_iterator("/proc/self/fd"), {});
  };
  const auto before = open_descriptors();
  for (int round = 0; round < 20; ++round) Store{options};
  EXPECT_LE(open_descriptors(), before);

  Database other(options.path, Database::Access::read_write);
  other.run_script("PRAGMA busy_timeout = 0");
  EXPECT_THAT(error_from([&] { Transaction(other).commit(); }), HasSubstr("locked"));
}

TEST_F(StoreLocks, KeepCheckpointsOutDuringAWrite) {
  Store store(options);
  PlainConnection other(options.path);
  Transaction writing(store.database());
  EXPECT_EQ(other.checkpoint(), SQLITE_BUSY);
  writing.commit();
  EXPECT_EQ(other.checkpoint(), SQLITE_OK);
}

TEST_F(StoreLocks, PutOffACheckpointWhileAnotherProgramWrites) {
  Store store(options);
  store.set_meta("key", "only in the log");
  PlainConnection other(options.path);
  ASSERT_EQ(other.run("BEGIN IMMEDIATE"), SQLITE_OK);
  store.database().sync();
  EXPECT_EQ(fs::file_size(options.path), 2048) << "only the first page has been written";
  other.run("COMMIT");
  store.database().sync();
  EXPECT_THAT(read_file(options.path), HasSubstr("only in the log"));
}

TEST_F(StoreLocks, LetConcurrentWritersLoseNothingAndKeepTheLogShort) {
  constexpr int writers = 3;
  constexpr int rounds = 400;
  constexpr std::size_t value_bytes = 20'000;
  Store store(options);
  std::vector<std::jthread> threads;
  threads.reserve(writers);
  for (int writer = 0; writer < writers; ++writer) {
    threads.emplace_back([&, writer] {
      Store own({options.path, options.endpoint});
      own.database().run_script("PRAGMA wal_autocheckpoint = 50; PRAGMA synchronous = OFF");
      for (int round = 0; round < rounds; ++round) {
        own.set_meta("row " + std::to_string(writer * rounds + round),
                     std::string(value_bytes, 'x'));
      }
    });
  }
  threads.clear();
  store.verify();
  EXPECT_EQ(store.database().number("SELECT count(*) FROM meta WHERE key LIKE 'row %'"),
            writers * rounds);
  EXPECT_LT(fs::file_size(options.path + "-wal"), writers * rounds * value_bytes / 2);
}

TEST_F(StoreLocks, LetAReadOnlyCopyShowAllThatItsLogHolds) {
  Store store(options);
  store.set_meta("key", "only in the log");
  fs::create_directory(dir.path("shelf"));
  for (const std::string ending : {"", "-wal"}) {
    fs::permissions(dir.write("shelf/copy" + ending, read_file(options.path + ending)),
                    fs::perms(0444));
  }
  fs::permissions(dir.path(), fs::perms(0755));
  fs::permissions(dir.path("shelf"), fs::perms(0555));
  EXPECT_EQ(run_in_child([&] {
              constexpr uid_t nobody = 65534;  // Root could write to the folder all the same.
              ASSERT_TRUE(geteuid() != 0 || seteuid(nobody) == 0);
              Store copy({.path = dir.path("shelf/copy"), .endpoint = "test", .offline = true});
              EXPECT_EQ(copy.meta_text("key"), "only in the log");
            }),
            0);
  EXPECT_EQ(std::distance(fs::directory_iterator(dir.path("shelf")), {}), 2);
  EXPECT_EQ(read_file(dir.path("shelf/copy-wal")), read_file(options.path + "-wal"));
  fs::permissions(dir.path("shelf"), fs::perms(0755));
}

TEST_F(StoreLocks, MakeAnOpeningWaitForAMigrationByAnEarlierRelease) {
  create_old_store();
  PlainConnection migrating(options.path);
  ASSERT_EQ(migrating.run("BEGIN IMMEDIATE"), SQLITE_OK);
  options.listeners.on_progress = [&](const Progress&) { migrating.run("COMMIT"); };
  Store store(options);
  EXPECT_EQ(read_format(store.database()), migrations().size());
  EXPECT_THAT(notices, ElementsAre(HasSubstr("Waiting for another process")));
}

TEST_F(StoreLocks, LetTheWaitForAMigrationBeInterrupted) {
  create_old_store();
  LockFile locks(options.path + "-lock");
  const auto migrating = locks.try_lock(lock_number::indexing);
  options.listeners.interrupted = [] { return true; };
  EXPECT_THAT(error_from([&] { Store{options}; }), HasSubstr("interrupted"));
  Database database(options.path, Database::Access::read_only);
  EXPECT_EQ(read_format(database), 1);
}

TEST_F(StoreLocks, MakeAWriteWaitWhileAnotherProcessBuildsTheIndex) {
  Store indexing(options);
  const LockFile::Lock lock = indexing.maintenance().acquire();
  Transaction long_transaction(indexing.database());
  bool gives_up = true;
  options.listeners.interrupted = [&] {
    if (!gives_up) long_transaction.commit();
    return gives_up;
  };
  Store store(options);
  EXPECT_THAT(error_from([&] { store.set_meta("key", 1); }), HasSubstr("interrupted"));
  gives_up = false;
  store.set_meta("key", 2);
  EXPECT_EQ(indexing.meta_number("key"), 2);
  EXPECT_THAT(notices, ElementsAre(HasSubstr("Waiting for another process")));
}

TEST_F(StoreLocks, ComeWithAWarningOnANetworkFileSystem) {
  const std::string folder = fs::canonical(dir.path()).string();
  options.mount_table = dir.write("mounts", "/dev/sda / ext4 rw 0 0\n");
  EXPECT_NO_THROW(const Store store(options));
  EXPECT_THAT(notices, ElementsAre());
  dir.write("mounts", "/dev/sda / ext4 rw 0 0\nserver:/home " + folder + " nfs4 rw 0 0\n");
  EXPECT_NO_THROW(const Store store(options));
  EXPECT_THAT(notices, ElementsAre(HasSubstr("on a network file system (nfs4)")));
}

TEST_F(StoreLocks, JudgeAFileSystemByTheInnermostMount) {
  const std::string table = dir.write("mounts",
                                      "/dev/sda / ext4 rw 0 0\n"
                                      "tmpfs /home/ann/fast tmpfs rw 0 0\n"
                                      "automount /home autofs rw 0 0\n"
                                      "server:/home /home nfs rw 0 0\n"
                                      "ann@server: /mnt/my\\040files fuse.sshfs rw 0 0\n");
  EXPECT_EQ(network_file_system("/home/ann/store", table), "nfs");
  EXPECT_EQ(network_file_system("/home/ann/fast/store", table), "");
  EXPECT_EQ(network_file_system("/homes/store", table), "");
  EXPECT_EQ(network_file_system("/mnt/my files/store", table), "fuse.sshfs");
  EXPECT_EQ(network_file_system("/home/ann/store", dir.path("missing")), "");
}

}  // namespace
}  // namespace wormpath::test
