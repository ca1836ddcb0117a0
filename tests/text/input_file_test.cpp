#include "text/input_file.hpp"

#include <gmock/gmock.h>
#include <zlib.h>

#include <bit>
#include <cstdio>
#include <cstdlib>

#include "support/files.hpp"
#include "text/characters.hpp"
#include "text/row_reader.hpp"

namespace wormpath {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

std::string utf16(std::u16string_view text, std::endian order) {
  const bool big_endian = order == std::endian::big;
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xff);
    bytes += static_cast<char>(big_endian ? unit & 0xff : unit >> 8);
  }
  return bytes;
}

template <typename Text>
Text repeated(const Text& text, int times) {
  Text result;
  for (int count = 0; count < times; ++count) result += text;
  return result;
}

class InputFile : public testing::Test {
 protected:
  std::string read(std::string_view bytes, std::size_t max_bytes = 1 << 30) {
    return read_text_file(dir_.write("file", bytes), max_bytes);
  }
  std::string refusal(std::string_view bytes, std::size_t max_bytes = 1 << 30) {
    return test::error_from([&] { read(bytes, max_bytes); });
  }
  std::string row_refusal(std::string_view bytes) {
    return test::error_from([&] {
      RowReader rows(dir_.write("file", bytes), "");
      while (rows.next() != nullptr) continue;
    });
  }
  std::string gzip(std::string_view bytes) {
    gzFile file = gzopen(dir_.path("packed").c_str(), "wb");
    gzfwrite(bytes.data(), 1, bytes.size(), file);
    gzclose(file);
    return test::read_file(dir_.path("packed"));
  }

  test::TempDir dir_;
};

TEST_F(InputFile, UnifiesLineEndsAndDropsTheByteOrderMark) {
  EXPECT_EQ(read("\ufeffa\r\nb\rc\n\r\nd"), "a\nb\nc\n\nd");
  EXPECT_EQ(read(""), "");
  EXPECT_EQ(read(repeated("a\r\n"s, 70'000)), repeated("a\n"s, 70'000));
}

TEST_F(InputFile, DecodesUtf16WithOrWithoutAByteOrderMark) {
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    EXPECT_EQ(read(utf16(u"\ufeffZoë 🐛\r\n", order)), "Zoë 🐛\n");
    EXPECT_EQ(read(utf16(u"a b", order)), "a b");
    EXPECT_EQ(read(utf16(u"東京都,一宮市\r\n", order)), "東京都,一宮市\n");
    // Some of these surrogate pairs straddle two blocks.
    EXPECT_EQ(read(utf16(repeated(u"🐛\n"s, 40'000), order)), repeated("🐛\n"s, 40'000));
  }
  EXPECT_EQ(read("\xff\xfe\0\0a\0\0\0"s), "a");
}

TEST_F(InputFile, RefusesInvalidTextAndGivesTheLine) {
  EXPECT_THAT(refusal("a\nZo\xeb\n"), HasSubstr("line 2: the text is not valid UTF-8"));
  EXPECT_THAT(refusal(utf16(u"\ufeffa\n\xd800z", std::endian::little)),
              HasSubstr("line 2: the text is not valid UTF-16LE"));
  EXPECT_THAT(refusal(utf16(u"\ufeffa", std::endian::little) + "b"),
              HasSubstr("not valid UTF-16LE"));
}

TEST_F(InputFile, RefusesBinaryFilesAndNamesTheirFormat) {
  EXPECT_THAT(refusal("PK\3\4 xl/workbook.xml"), HasSubstr("xlsx"));
  EXPECT_THAT(refusal("PK\3\4 edges.csv"), HasSubstr("zip archive"));
  EXPECT_THAT(refusal("SQLite format 3\0\x10\0"s), HasSubstr("SQLite"));
  EXPECT_THAT(refusal("BZh91AY&SY"), HasSubstr("bzip2"));
  EXPECT_THAT(refusal(gzip(std::string(257, '\0') + "ustar")), HasSubstr("tar archive"));
  EXPECT_THAT(refusal("\1\0\0\0\2\0\0\0"s), HasSubstr("binary file"));
}

TEST_F(InputFile, RefusesUnreadableAndOversizedFiles) {
  EXPECT_THAT(test::error_from([&] { read_text_file(dir_.path("absent"), 9); }),
              HasSubstr("absent: No such file"));
  EXPECT_THAT(test::error_from([&] { read_text_file(dir_.path(), 9); }), HasSubstr("directory"));
  EXPECT_EQ(read("12345", 5), "12345");
  EXPECT_THAT(refusal("123456", 5), HasSubstr("limit of 5 bytes"));
}

TEST_F(InputFile, UnpacksGzipByContent) {
  EXPECT_EQ(read(gzip("a\n") + gzip("b\n") + "\0\0"s), "a\nb\n");
  EXPECT_EQ(read(gzip(utf16(u"\ufeffa\r\n", std::endian::little))), "a\n");
  EXPECT_EQ(read(gzip(repeated("ab"s, 1 << 16))), repeated("ab"s, 1 << 16));
}

TEST_F(InputFile, UnpacksStandardInput) {
  const std::string path = dir_.write("file", gzip("a b\n"));
  const auto read_standard_input = [&] {
    const bool opened = std::freopen(path.c_str(), "rb", stdin) != nullptr;
    std::_Exit(opened && read_text_file("-", 9) == "a b\n" ? 0 : 1);
  };
  EXPECT_EXIT(read_standard_input(), testing::ExitedWithCode(0), "");
}

TEST_F(InputFile, RefusesBrokenGzip) {
  std::string packed = gzip("alice bob\nbob carol\n");
  for (std::size_t size = 2; size < packed.size(); ++size) {
    EXPECT_THAT(refusal(packed.substr(0, size)), HasSubstr("truncated")) << size;
  }
  EXPECT_THAT(refusal(packed + "carol dave\n"), HasSubstr("damaged"));
  packed[packed.size() - 6] ^= 1;  // This flips a bit of the checksum.
  EXPECT_THAT(refusal(packed), HasSubstr("damaged"));
}

TEST_F(InputFile, RefusesGzipBombs) {
  // Each would unpack to 4 GiB.
  EXPECT_THAT(row_refusal(repeated(gzip(std::string(1 << 20, 'a')), 4096)),
              HasSubstr("line 1: the line is longer than the limit of 1 MiB"));
  const std::string lines = repeated(std::string(1023, 'a') + "\n", 1024);
  EXPECT_THAT(row_refusal(repeated(gzip(lines), 4096)), HasSubstr("expands more than 200 times"));
}

TEST_F(InputFile, LimitsLinesAndQuotedFields) {
  EXPECT_EQ(row_refusal("a\n" + std::string(max_line_bytes, 'b') + "\n"), "");
  EXPECT_THAT(row_refusal("a\n" + std::string(max_line_bytes + 1, 'b')), HasSubstr("line 2"));
  EXPECT_THAT(row_refusal("a,\"" + repeated(std::string(999, 'b') + "\n", 2000) + "\""),
              HasSubstr("line 1: a quote is opened and never closed"));
}

TEST(Characters, ValidatesUtf8) {
  EXPECT_EQ(valid_utf8_prefix("aé東🐛"), 10);
  for (const char* bad :
       {"\xc0\x80", "\xe0\x9f\xbf", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xe6\x9d", "\x80"}) {
    EXPECT_EQ(valid_utf8_prefix("a"s + bad), 1);
  }
}

TEST(Characters, ExcerptsAreShortAndHarmless) {
  EXPECT_EQ(excerpt("é\x1b[2J\xff\xc2\x9b\t"), "\"é?[2J??\\t\"");
  EXPECT_EQ(excerpt(repeated("é"s, 500)), "\"" + repeated("é"s, 30) + "...\"");
}

}  // namespace
}  // namespace wormpath
