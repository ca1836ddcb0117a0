#include "routing/search/id_check.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <string>

#include "routing/search/path_checks.hpp"

namespace wormpath {
namespace {

bool has_two_lists(const Knowledge& knowledge) {
  return knowledge.traits().directed || knowledge.paired();
}

/// Returns the directions of the lists that the source has for each node.
std::span<const Direction> list_directions(const Knowledge& knowledge) {
  static constexpr std::array both{Direction::out, Direction::in};
  return std::span(both).first(has_two_lists(knowledge) && knowledge.traits().has_in_lists ? 2 : 1);
}

void withdraw_proof(Answer& answer) {
  if (answer.status == Status::no_path) answer.status = Status::undecided;
  answer.lower_bound = 1;
  answer.enclosure.reset();
  answer.obstacle.reset();
}

}  // namespace

IdCheck::Result IdCheck::check_ends(Node source, Node target, Fetching fetching, Answer& answer) {
  if (!knowledge_.dated()) return Result::answer_is_final;
  for (const auto& [end, other_end] : {std::array{target, source}, std::array{source, target}}) {
    if (answer.status != Status::no_path && answer.lower_bound <= 1) break;
    if (knowledge_.nodes().state_of(end) == NodeState::present &&
        check(end, other_end, fetching, answer) == Result::facts_changed)
      return Result::facts_changed;
    // Without in-lists a search only runs forwards, and never looks for the source in a list.
    if (knowledge_.traits().directed && !knowledge_.traits().has_in_lists) break;
  }
  return Result::answer_is_final;
}

void IdCheck::apply_known(Node source, Node target, Answer& answer) {
  const SpendingLimit limit(gateway_.budget(), 0);
  check_ends(source, target, Fetching::forbidden, answer);
}

IdCheck::Result IdCheck::check(Node end, Node other_end, Fetching fetching, Answer& answer) {
  if (cleared_.contains(end) || knowledge_.has_confirmed_id(end)) return Result::answer_is_final;
  const Findings findings = examine(end);
  if (findings.is_listed) {
    cleared_.insert(end);
    return Result::answer_is_final;
  }
  if (const auto& witness = findings.lacking) {
    const Recheck recheck = gateway_.recheck(witness->own, witness->reciprocal);
    if (recheck.contradictory) {
      if (recheck.requests > 0) return Result::facts_changed;
      withdraw_proof(answer);
      note_ambiguity(answer, Ambiguity::contradiction, witness->reciprocal);
    } else if (recheck.stop == Stop::none) {
      cleared_.insert(end);
      if (recheck.requests > 0) return Result::facts_changed;
    } else if (recheck.stop != Stop::offline || entry_of_other_form(end, other_end)) {
      withdraw_proof(answer);
      answer.stop = recheck.stop;
    }
    return Result::answer_is_final;
  }
  // A path can be too long with no list to show it only if both ends go by other ids.
  const auto entry = entry_of_other_form(end, other_end);
  if (!entry || (answer.status != Status::no_path && !entry_of_other_form(other_end, end)))
    return Result::answer_is_final;
  if (knowledge_.traits().directed && !knowledge_.traits().has_in_lists) {
    withdraw_proof(answer);
    note_ambiguity(answer, Ambiguity::unlisted_id, {*entry});
  } else if (const auto list = list_to_fetch(end, findings)) {
    const Stop stop = fetching == Fetching::allowed ? gateway_.fetch(*list) : Stop::budget;
    if (stop == Stop::none) return Result::facts_changed;
    withdraw_proof(answer);
    answer.stop = stop;
  }
  return Result::answer_is_final;
}

IdCheck::Findings IdCheck::examine(Node end) {
  Findings findings;
  if (knowledge_.traits().directed && !knowledge_.traits().has_in_lists) {
    findings.is_listed = !knowledge_.graph().loaded_edges(end, Direction::in).empty();
    return findings;
  }
  knowledge_.loader().load_lists(end);
  const DatedLists& sent = knowledge_.evidence().lists();
  for (const Direction direction : list_directions(knowledge_)) {
    const Query own{end, direction};
    for (const Node entry : sent.entries(own)) {
      if (knowledge_.nodes().state_of(entry) != NodeState::present) continue;
      const Query reciprocal{entry, has_two_lists(knowledge_) ? opposite(direction) : direction};
      const LinkStatus status = sent.observe(reciprocal, end).status;
      if (status == LinkStatus::present) return {.is_listed = true};
      // If the end went by another id, the reciprocal list would have that id, and not be empty.
      if (status == LinkStatus::absent && !sent.entries(reciprocal).empty() && !findings.lacking)
        findings.lacking = {own, reciprocal};
      if (entry == sent.entries(own).front() && !findings.unread &&
          knowledge_.lists().fetchable(query_for(reciprocal)))
        findings.unread = {own, reciprocal};
    }
  }
  return findings;
}

std::optional<Node> IdCheck::entry_of_other_form(Node end, Node other_end) {
  constexpr std::size_t sample_size = 20;
  const IdForm form = form_of(end);
  std::optional<Node> example;
  for (const Node owner : {end, other_end}) {
    for (const Direction direction : list_directions(knowledge_)) {
      const auto entries = knowledge_.evidence().lists().entries({owner, direction});
      for (const Node entry : entries.first(std::min(entries.size(), sample_size))) {
        if (form_of(entry) == form) return std::nullopt;
        example = entry;
      }
    }
  }
  return example;
}

IdCheck::IdForm IdCheck::form_of(Node node) {
  if (const auto known = forms_.find(node); known != forms_.end()) return known->second;
  const std::string id = knowledge_.id_of(node);
  if (id.find_first_of(":/") != std::string::npos) return forms_[node] = IdForm::address;
  const bool is_number = id.find_first_not_of("0123456789") == std::string::npos;
  return forms_[node] = is_number ? IdForm::number : IdForm::word;
}

std::optional<Query> IdCheck::list_to_fetch(Node end, const Findings& findings) const {
  if (findings.unread) return query_for(findings.unread->reciprocal);
  for (const Direction direction : list_directions(knowledge_)) {
    if (knowledge_.lists().fetchable(query_for({end, direction})))
      return query_for({end, direction});
  }
  return std::nullopt;
}

Query IdCheck::query_for(Query list) const {
  return knowledge_.traits().directed ? list : Query{list.node};
}

}  // namespace wormpath
