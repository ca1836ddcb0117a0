#include "session/person_cache.hpp"

#include <atomic>
#include <utility>

namespace wormpath {
namespace {

std::uint64_t new_origin() {
  static std::atomic<std::uint64_t> last = 0;
  return ++last;
}

}  // namespace

PersonCache::PersonCache(Source& source, HttpOracle* api)
    : source_(source), api_(api), origin_(new_origin()) {}

People PersonCache::describe(std::span<const Node> nodes) {
  constexpr std::size_t max_cached = 100'000;
  const std::uint64_t requests = source_.spend().requests;
  if (std::exchange(valid_at_requests_, requests) != requests || cached_.size() > max_cached)
    cached_ = {};
  std::vector<People::Shared> people;
  people.reserve(nodes.size());
  const auto add_all = [&] {
    for (const Node node : nodes) {
      People::Shared& person = cached_[node];
      if (!person) person = std::make_shared<const Person>(read(node));
      people.push_back(person);
    }
  };
  if (api_ == nullptr) {
    add_all();
  } else {
    const auto snapshot = api_->snapshot();  // The store is then locked once for all of the reads.
    add_all();
  }
  return {std::move(people), origin_};
}

Person PersonCache::read(Node node) {
  return {node, source_.id(node), source_.name(node), source_.is_discreet(node),
          source_.profile_url(node)};
}

}  // namespace wormpath
