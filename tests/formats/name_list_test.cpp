#include "formats/name_list.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/files.hpp"

namespace wormpath::test {
namespace {

using NameList = std::vector<std::string>;

TEST(NameLists, PlainListsAndAccountExportsAreRead) {
  const TempDir dir;
  for (const auto& [text, names] : std::vector<std::pair<std::string, NameList>>{
           {"ann\nbo\n", {"ann", "bo"}},
           {"\xef\xbb\xbf# friends\r\n  @ann \r\n\r\nbo\r\nbo", {"@ann", "bo", "bo"}},
           {"Alan Turing\nParis, Texas\n\"Heroes\" (song)\n",
            {"Alan Turing", "Paris, Texas", "\"Heroes\" (song)"}},
           {"Paris, Texas\nAthens, Ohio\n", {"Paris, Texas", "Athens, Ohio"}},
           {"\"Paris, Texas\"\n\"Jazz\"\n", {"Paris, Texas", "Jazz"}},
           {"Jazz\nTitle\nName\n", {"Jazz", "Title", "Name"}},
           {"Jazz\n\nuser\nFolk\n", {"Jazz", "user", "Folk"}},
           {"Handle\nann\n", {"ann"}},
           {"ann,,\nbo,,\n", {"ann", "bo"}},
           {"Account address,Show boosts,Notify on new posts,Languages\nann@a.example,true,false,\n"
            "bo@b.example,true,false,\"en, de\"\n",
            {"ann@a.example", "bo@b.example"}},
           {"Friends,ann@a.example\nWork,bo@b.example\n", {"ann@a.example", "bo@b.example"}},
           {"id;Name;login\n1;Ann Lee;ann\n2;Bo Wu;bo\n", {"ann", "bo"}},
           {"My list\n\nhandle\tnote\nann\tx\n", {"ann"}},
           {"", {}}}) {
    EXPECT_EQ(read_names(dir.write("names", text)), names) << text;
  }
  EXPECT_EQ(read_names(dir.write("names", "Name\nJazz\n"), {.header = false}),
            (NameList{"Name", "Jazz"}));
  EXPECT_EQ(read_names(dir.write("names", "a,b\nc,d\n"), {.delimiter = "comma"}),
            (NameList{"a", "c"}));
}

TEST(NameLists, AmbiguousOrBrokenListsAreRefusedWithAdvice) {
  const TempDir dir;
  for (const auto& [text, advice] : std::vector<std::pair<std::string, std::string>>{
           {"a,b\nc,d\n", "--delimiter comma"},
           {"[\"ann\", \"bo\"", "JSON"},
           {"handle,note\nann,x\n\"b\"o,y\n", "line 3"},
           {"Jos\xe9\n", "--encoding"},
           {"ann\n#N/A\n", "line 2"}}) {
    const std::string path = dir.write("names", text);
    EXPECT_THAT([&] { read_names(path); },
                testing::ThrowsMessage<Error>(testing::HasSubstr(advice)))
        << text;
  }
}

}  // namespace
}  // namespace wormpath::test
