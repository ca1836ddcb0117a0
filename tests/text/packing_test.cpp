#include <gmock/gmock.h>

#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>

#include "support/archives.hpp"
#include "support/files.hpp"
#include "text/input_file.hpp"

namespace wormpath {
namespace {

using test::compressed;
using test::zip_of;
using testing::HasSubstr;
using testing::StartsWith;

class Packing : public testing::Test {
 protected:
  /// Returns the file's text, or "refused: " and the message.
  std::string unpacked(std::string_view bytes) {
    std::string text;
    const std::string error =
        test::error_from([&] { text = read_text_file(dir_.write("file", bytes), 1 << 30); });
    return error.empty() ? text : "refused: " + error;
  }

  static std::string random_links(int count) {
    std::mt19937 random(1);
    std::string text;
    while (count-- > 0) text += std::to_string(random()) + " " + std::to_string(random()) + "\n";
    return text;
  }

  static constexpr const char* filters[] = {"gzip", "xz", "bzip2", "zstd"};
  test::TempDir dir_;
};

TEST_F(Packing, UnpacksEachCompressionByContent) {
  const std::string text = random_links(8'000);  // It fills several blocks even when it is packed.
  for (const char* filter : filters) {
    EXPECT_EQ(unpacked(compressed(text, filter)), text) << filter;
    EXPECT_EQ(unpacked(compressed("a\n", filter) + compressed("b\n", filter)), "a\nb\n") << filter;
    EXPECT_EQ(unpacked(compressed("", filter)), "") << filter;
  }
  EXPECT_EQ(unpacked(zip_of({{"links.txt", text}})), text);
  EXPECT_EQ(unpacked("BZh9 ann\n"), "BZh9 ann\n");
}

TEST_F(Packing, NeverReturnsAPartOfATruncatedFile) {
  const std::string text = random_links(10);
  std::vector<std::string> files{zip_of({{"links.txt", text}})};
  for (const char* filter : filters) files.push_back(compressed(text, filter));
  for (const std::string& file : files) {
    for (std::size_t size = 10; size<file.size(); size += file.size() - size> 24 ? 7 : 1) {
      EXPECT_THAT(unpacked(file.substr(0, size)), HasSubstr("truncated")) << size << " bytes";
    }
  }
}

TEST_F(Packing, NoticesDamageAndASecondPartThatIsCutShort) {
  const std::string text = random_links(100);
  for (const char* filter : filters) {
    std::string file = compressed(text, filter);
    for (const std::size_t kept : {1, 3, 12}) {
      EXPECT_THAT(unpacked(file + file.substr(0, kept)), StartsWith("refused")) << filter << kept;
    }
    EXPECT_THAT(unpacked(file + "?" + file.substr(1)), HasSubstr("damaged")) << filter;
    if (filter == std::string("zstd")) continue;  // libarchive writes it without a checksum.
    file[file.size() / 2] ^= 1;
    EXPECT_THAT(unpacked(file), StartsWith("refused")) << filter;
  }
  std::string zip = zip_of({{"links.txt", "ann bob\n"}}, "compression=store");
  zip[zip.find("bob")] = 'r';
  EXPECT_THAT(unpacked(zip), HasSubstr("damaged"));
}

TEST_F(Packing, ReadsTheOnlyDataFileOfAZipArchive) {
  EXPECT_EQ(unpacked(zip_of({{"net/", ""},
                             {"net/README.html", "about"},
                             {"net/.DS_Store", "x"},
                             {"__MACOSX/net/._a.csv", "x"},
                             {"net/a.csv", "a,b\n"},
                             {"LICENSE", "x"}})),
            "a,b\n");
  EXPECT_THAT(unpacked(zip_of({{"nodes.csv", "a\n"}, {"edges.csv", "a,b\n"}})),
              HasSubstr("holds 2 files (\"nodes.csv\", \"edges.csv\"); unpack it"));
  EXPECT_THAT(unpacked(zip_of({{"readme.txt", "a b\n"}})), HasSubstr("no file of data"));
  EXPECT_THAT(unpacked(zip_of({{"mimetype", ""}, {"content.xml", ""}})), HasSubstr("OpenDocument"));
  EXPECT_THAT(unpacked(zip_of({{"a.csv", "a,b\n"}}, "encryption=zipcrypt")),
              HasSubstr("encrypted"));
}

TEST_F(Packing, LimitsLayersAndExpansion) {
  const std::string three_layers =
      compressed(zip_of({{"a.xz", compressed("a b\n", "xz")}}), "zstd");
  EXPECT_EQ(unpacked(three_layers), "a b\n");
  EXPECT_THAT(unpacked(compressed(three_layers, "gzip")), HasSubstr("more than 3 times"));

  const std::string megabyte = compressed(std::string(1 << 20, '\n'), "zstd");
  std::string bomb;
  for (int count = 0; count < 100; ++count) bomb += megabyte;
  EXPECT_THAT(unpacked(bomb), HasSubstr("expands more than 200 times"));
  EXPECT_THAT(unpacked(zip_of({{"a.zst", bomb}})), HasSubstr("expands more than 200 times"));
  EXPECT_THAT(unpacked(zip_of({{"a.txt", std::string(24 << 20, '\n')}})),
              HasSubstr("expands more than 200 times"));
}

TEST_F(Packing, ReadsAZipArchiveFromStandardInput) {
  const std::string path = dir_.write("file", zip_of({{"a.txt", "a b\n"}}));
  const auto read_standard_input = [&] {
    const bool opened = std::freopen(path.c_str(), "rb", stdin) != nullptr;
    std::_Exit(opened && read_text_file("-", 9) == "a b\n" ? 0 : 1);
  };
  EXPECT_EXIT(read_standard_input(), testing::ExitedWithCode(0), "");
}

}  // namespace
}  // namespace wormpath
