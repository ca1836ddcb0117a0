// A chunk starts with a checksum and the end of its range, in four bytes each. Then, for each node,
// come varints for the difference from the previous node, the size in bytes of the node's mentions,
// and the differences between successive mentions.
#include "store/mention_chunk.hpp"

#include <zlib.h>

#include <utility>

#include "store/entry_blob.hpp"

namespace wormpath {
namespace {

constexpr std::size_t chunk_header = 8;
/// Two or four chunks of this size fill one SQLite page.
constexpr std::size_t target_chunk_bytes = 1000;

void append_varint(std::string& bytes, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7) bytes += static_cast<char>(number | 0x80);
  bytes += static_cast<char>(number);
}

std::uint64_t take_varint(std::string_view& bytes) {
  std::uint64_t number = 0;
  for (int shift = 0; !bytes.empty() && shift < 64; shift += 7) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    number |= std::uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80) break;
  }
  return number;
}

Node word_at(std::string_view bytes, std::size_t offset) {
  Node word = 0;
  bytes.copy(reinterpret_cast<char*>(&word), sizeof(word), offset);
  return ntohl(word);
}

Node checksum_of(std::uint64_t first, std::string_view chunk) {
  chunk.remove_prefix(sizeof(Node));
  return static_cast<Node>(
      crc32_z(first, reinterpret_cast<const Bytef*>(chunk.data()), chunk.size()));
}

}  // namespace

std::string write_chunk(NodeRange& range, std::span<const Mention>& mentions) {
  std::string chunk(chunk_header, '\0');
  std::string lists;
  for (std::uint64_t previous = range.first; !mentions.empty();) {
    const Node node = node_of(mentions.front());
    std::size_t count = 0;
    lists.clear();
    for (Mention last = first_mention_of(node);
         count < mentions.size() && node_of(mentions[count]) == node; ++count)
      append_varint(lists, mentions[count] - std::exchange(last, mentions[count]));
    if (chunk.size() > chunk_header && chunk.size() + lists.size() > target_chunk_bytes) break;
    append_varint(chunk, node - std::exchange(previous, node));
    append_varint(chunk, lists.size());
    chunk += lists;
    mentions = mentions.subspan(count);
  }
  const auto set_word = [&](std::size_t offset, Node word) {
    chunk.replace(offset, sizeof(word), encode_entries({&word, 1}));
  };
  const auto end = static_cast<Node>(mentions.empty() ? range.end : node_of(mentions.front()));
  set_word(sizeof(Node), end);
  set_word(0, checksum_of(std::exchange(range.first, end), chunk));
  return chunk;
}

std::optional<std::uint64_t> read_chunk(std::uint64_t first, std::string_view bytes,
                                        NodeRange wanted, std::vector<Mention>& mentions) {
  if (bytes.size() < chunk_header || word_at(bytes, 0) != checksum_of(first, bytes))
    return std::nullopt;
  const std::uint64_t end = word_at(bytes, sizeof(Node));
  bytes.remove_prefix(chunk_header);
  for (std::uint64_t node = first; !bytes.empty() && (node += take_varint(bytes)) < wanted.end;) {
    const std::uint64_t size = take_varint(bytes);
    std::string_view lists = bytes.substr(0, size);
    bytes.remove_prefix(lists.size());
    for (Mention last = first_mention_of(node); node >= wanted.first && !lists.empty();)
      mentions.push_back(last += take_varint(lists));
  }
  return end > first ? std::optional(end) : std::nullopt;
}

}  // namespace wormpath
