#include "session/recorded_ids.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "graph/node_finder.hpp"
#include "text/characters.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// Whether the ids can be used on the call's source. It tells the user if they are another API's.
bool ids_apply(Call& call, const RecordedIds& recorded, std::size_t name_count) {
  if (recorded.ids.empty()) return false;
  check_recorded_count(recorded, name_count);
  if (call.source().graph() != nullptr) return true;
  if (call.source().api() == nullptr) return false;
  if (recorded.api.empty() || recorded.api == call.circumstances().api) return true;
  call.notifier.notice(fmt::format("The file's ids are those of {}, so its names are looked up.",
                                   excerpt(recorded.api)));
  return false;
}

std::string text_on_graph(const Graph& graph, const std::string& name, const std::string& id) {
  // A graph without names may well have the API's names as its ids.
  const bool id_fits = graph.ids.find(id) && !(graph.names.empty() && graph.ids.find(name));
  return id_fits || name == id ? text_for_id(graph, id) : name;
}

std::string text_on_api(const NameParser& parser, const std::string& id) {
  if (!parser.has_handles()) return id;
  const TypedName read = parser.read(id);
  return read.kind == TypedName::Kind::id && read.text == id ? id : "id:" + id;
}

std::string text_to_look_up(OpenSource& source, const std::string& name, const std::string& id) {
  if (id.empty()) return name;
  return source.graph() != nullptr ? text_on_graph(*source.graph(), name, id)
                                   : text_on_api(source.api()->endpoint().names(), id);
}

/// Whether typing `name` would no longer, or not at all, mean the node whose name is `present`.
bool is_other_handle(HttpOracle& api, const std::string& name, const std::string& present) {
  const TypedName read = api.endpoint().names().read(name);
  return api.endpoint().config().node.names_are_typed() && read.kind == TypedName::Kind::handle &&
         ascii_lowercase(read.text) != ascii_lowercase(present);
}

}  // namespace

void check_recorded_count(const RecordedIds& recorded, std::size_t name_count) {
  if (!recorded.ids.empty() && recorded.ids.size() != name_count)
    throw Error(ErrorKind::usage, "RecordedIds::ids must have one entry for each name, or none");
}

std::vector<std::string> texts_to_look_up(Call& call, std::span<const std::string> names,
                                          const RecordedIds& recorded) {
  std::vector<std::string> texts(names.begin(), names.end());
  if (!ids_apply(call, recorded, names.size())) return texts;
  for (std::size_t i = 0; i < texts.size(); ++i)
    texts[i] = text_to_look_up(call.source(), names[i], recorded.ids[i]);
  return texts;
}

BatchCall with_ids_of_pairs(BatchCall call, ListedEnd listed) {
  std::vector<std::string> ids(2 * call.recorded.ids.size());
  for (std::size_t i = 0; i < call.recorded.ids.size(); ++i)
    ids[2 * i + static_cast<std::size_t>(listed)] = std::move(call.recorded.ids[i]);
  call.recorded.ids = std::move(ids);
  return call;
}

RecordedPairs::RecordedPairs(Call& call, std::span<const Inquiry> inquiries,
                             const RecordedIds& recorded)
    : call_(call), given_(inquiries), recorded_(recorded) {
  if (!ids_apply(call, recorded, 2 * inquiries.size())) return;
  rewritten_.reserve(inquiries.size());
  for (std::size_t i = 0; i < inquiries.size(); ++i) {
    rewritten_.push_back(
        {text_to_look_up(call.source(), inquiries[i].source, recorded.ids[2 * i]),
         text_to_look_up(call.source(), inquiries[i].target, recorded.ids[2 * i + 1])});
  }
}

void RecordedPairs::restore(std::size_t index, InquiryResult& result) {
  if (rewritten_.empty()) return;
  result.inquiry = given_[index];
  const auto [source, target] = result.ends;
  if (source) check_name(result.inquiry.source, recorded_.ids[2 * index], *source);
  if (target) check_name(result.inquiry.target, recorded_.ids[2 * index + 1], *target);
}

void RecordedPairs::check_name(const std::string& name, const std::string& id, Node node) {
  constexpr std::size_t max_warnings = 10;
  if (id.empty() || id == name || warned_about_.size() == max_warnings) return;
  OpenSource& source = call_.source();
  const std::string found_id = source.oracle().id(node);
  const std::string found_name = source.oracle().name(node);
  if (found_name == found_id || (found_name == name && found_id == id)) return;
  const bool disagrees =
      source.api() != nullptr
          ? found_id == id && is_other_handle(*source.api(), name, found_name)
          : found_id != id || ascii_lowercase(name).find(ascii_lowercase(found_name)) == name.npos;
  if (!disagrees || !warned_about_.insert(name).second) return;
  const std::string then =
      fmt::format("{} had the id {} when the file was written", excerpt(name), excerpt(id));
  call_.notifier.warn(
      found_id != id
          ? fmt::format(
                "{}. The graph lacks that id, so the answer is about {}, which has the name.", then,
                excerpt(found_id))
          : fmt::format("{}. The answer is about that id, whose name is now {}. To go by the names "
                        "in the file, choose their columns with {}.",
                        then, excerpt(found_name), call_.notifier.option("columns")));
}

}  // namespace wormpath
