#include "oracle/requests/probe_names.hpp"

namespace wormpath {
namespace {

constexpr int most_failed_probes = 8;

// Failed probes are kept in RecentFailures, so that runs on a small budget each try another name.
std::uint64_t probe_key(const Question& question) {
  const Profile& node = question.node;
  return internal_key("probe of " + (node.id.empty() ? node.name : node.id));
}

}  // namespace

void ProbeNames::set_candidates(std::span<const std::string> typed) {
  candidates_.clear();
  for (const std::string& text : typed) candidates_.push_back(endpoint_.names().read(text));
}

std::optional<Question> ProbeNames::next_question(Target target) {
  if (failures_ >= most_failed_probes) return std::nullopt;
  const auto untried = [&](const TypedName& name) {
    auto question = question_about(name, target);
    if (question && cache_.recent_failures.of(probe_key(*question)).outcome) question.reset();
    return question;
  };
  if (auto question = found_ ? untried(*found_) : std::nullopt) return question;
  for (const TypedName& name : candidates_) {
    if (auto question = untried(name)) return question;
  }
  return std::nullopt;
}

std::optional<Question> ProbeNames::question_about(const TypedName& name, Target target) {
  NodeTable& table = cache_.tables.nodes;
  const bool is_handle = name.kind == TypedName::Kind::handle;
  if ((!is_handle && name.kind != TypedName::Kind::id) ||
      table.is_forgotten({name.text, name.text}))
    return std::nullopt;
  const auto lookup = is_handle ? table.find_lookup(name.text) : std::nullopt;
  std::optional<Node> node;
  if (!is_handle) node = table.find_id(name.text);
  if (lookup) node = lookup->node;
  if (cache_.recent_failures.of(lock_key(name.text)).outcome ||
      (lookup && !node && lookup->obstacle != ListState::unfinished) ||
      (node && cache_.lists.find({*node}).ended()))
    return std::nullopt;

  if (is_handle && endpoint_.config().names.lookup_url.empty())
    return Question{.node = {name.text, name.text}, .typed = true};
  if (is_handle && target == Target::any_request)
    return Question{.kind = Question::Kind::lookup, .node = {.name = name.text}, .typed = true};
  if (is_handle && !node) return std::nullopt;
  Question page{.node = node ? cache_.nodes.profile(*node) : Profile{name.text}};
  if (page.node.name.empty() && endpoint_.may_mistake_owner(page)) return std::nullopt;
  return page;
}

void ProbeNames::note_reply(const Question& question, const Reply& reply) {
  if (reply.kind != Reply::Kind::good) {
    ++failures_;
    cache_.recent_failures.note_outcome(probe_key(question), ListState::failed);
    return;
  }
  if (!question.typed || !reply.subject) return;
  if (const auto node =
          cache_.nodes.record(*reply.subject, NodeCache::Sighting::as_subject, reply.date))
    cache_.tables.nodes.put_lookup(question.node.name, {node, reply.date.unix_ms});
}

}  // namespace wormpath
