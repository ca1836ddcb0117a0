// `status --store FILE` without a source.
#include <filesystem>
#include <map>

#include "support/program.hpp"

namespace wormpath::test {
namespace {

namespace fs = std::filesystem;

class StatusOfAStore : public ProgramTest {
 protected:
  std::map<std::string, std::string> files() const {
    std::map<std::string, std::string> contents;
    for (const auto& file : fs::directory_iterator(dir.path()))
      contents[file.path()] = read_file(file.path());
    return contents;
  }
  /// Returns the status, and checks that reading it leaves the folder exactly as it was.
  nlohmann::json status_of(const std::string& store, const Words& flags = {}) const {
    const auto before = files();
    const Ended ended = run(Words{"status", "--store", store, "--format", "jsonl"} + flags);
    EXPECT_EQ(ended.exit, 0) << ended.err;
    EXPECT_TRUE(files() == before);
    return ended.lines().at(0);
  }
};

TEST_F(StatusOfAStore, AgreesWithTheStatusOfItsApiAndFetchesNothing) {
  serve(social_graph(300), {.dialect = "mastodon", .hidden = {"3"}});
  run(Words{"core", "--seed", "1", "--core-size", "20", "--page-size", "10", "--max-pages", "1"} +
      api());
  const nlohmann::json full = run(Words{"status", "--format", "jsonl"} + api()).lines().at(0);
  const std::uint64_t requests = server->stats().requests;
  const nlohmann::json alone = status_of(dir.path("store.sqlite"));
  for (const auto& [field, value] : alone.items()) {
    if (field == "filled_by" || field == "format") continue;
    EXPECT_EQ(value, full.at(field)) << field;
  }
  EXPECT_EQ(alone["requests"], requests);
  EXPECT_EQ(server->stats().requests, requests);
}

TEST_F(StatusOfAStore, ReadsAGraphsStore) {
  const std::string store = dir.path("graph.sqlite");
  run({"around", "a", "--graph", dir.write("edges", "a b\nb c\n"), "--store", store, "--out",
       dir.path("near.csv")});
  const nlohmann::json status = status_of(store);
  EXPECT_EQ(status["filled_by"], "graph");
  EXPECT_EQ(status["complete"], status["requests"]);
}

TEST_F(StatusOfAStore, ReadsEveryFormatWithoutMigratingIt) {
  const fs::path kept = fs::path(WORMPATH_SOURCE_DIR) / "tests/store/kept";
  for (const int format : {1, 2, 3, 4}) {
    const std::string name = "format-" + std::to_string(format) + ".sqlite";
    const std::string store = dir.write(name, read_file(kept / name));
    const nlohmann::json status = status_of(store);
    EXPECT_EQ(status["format"], format);
    EXPECT_GT(status["entries"], 0);
    fs::permissions(store, fs::perms::owner_read);
    EXPECT_EQ(status_of(store, {"--count", "--verify"}), status);
  }
}

TEST_F(StatusOfAStore, RefusesWhatIsNoStore) {
  for (const std::string& file : {dir.path("absent"), dir.write("empty", ""), dir.path(),
                                  dir.write("text", std::string(200, 'x'))}) {
    const Ended ended = run({"status", "--store", file});
    EXPECT_EQ(ended.exit, 2);
    EXPECT_THAT(ended.err, testing::HasSubstr("--store"));
  }
  EXPECT_EQ(files().size(), 2);
}

}  // namespace
}  // namespace wormpath::test
