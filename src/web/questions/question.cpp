#include "web/questions/question.hpp"

#include <algorithm>
#include <array>

#include "wormpath/text.hpp"

namespace wormpath::web {
namespace {

Question::Kind read_kind(Fields& fields) {
  using Kind = Question::Kind;
  const std::string word = fields.required_text("kind");
  for (const Kind kind : {Kind::path, Kind::separation, Kind::brokers}) {
    if (word == word_for(kind)) return kind;
  }
  throw Refusal(Ground::bad_request, "\"kind\" must be path, separation or brokers.");
}

/// Returns nothing for the source's own choice, so that both ways of asking for it have one key.
std::optional<Edges> read_edges(Fields& fields, const SourceAbilities& source) {
  const std::string word = fields.text("edges");
  if (word.empty() || source.edges.empty()) return std::nullopt;
  for (const Edges edges : source.edges) {
    if (word != word_for(edges)) continue;
    return edges == source.circumstances.reading ? std::nullopt : std::optional(edges);
  }
  throw Refusal(Ground::bad_request,
                "This network cannot be searched with “Links” set to " + excerpt(word) + ".");
}

void read_study(Fields& fields, Uploads& uploads, Question& question) {
  constexpr std::uint64_t max_top = 500;
  for (const std::string& id : fields.texts("groups", 2))
    question.uploads.push_back(uploads.at(id));
  StudyCall& study = question.study;
  if (std::ranges::any_of(question.uploads, &Upload::is_roster)) {
    if (question.uploads.size() > 1) {
      throw Refusal(Ground::bad_request,
                    "“Group by” divides one file into groups, so leave out the second group.");
    }
    study.pairing = GroupPairing::each_with_each;
  }
  study.precision = fields.number("precision");
  study.pairs = fields.whole_number("pairs");
  study.min_follows = fields.whole_number("min_follows").value_or(0);
  study.min_followers = fields.whole_number("min_followers").value_or(0);
  study.random_seed = fields.whole_number("seed");
  const std::uint64_t top = fields.whole_number("top").value_or(question.top);
  if (top == 0 || top > max_top)
    throw Refusal(Ground::bad_request, "“Top” must be from 1 to " + with_commas(max_top) + ".");
  if (question.kind == Question::Kind::brokers) question.top = top;
}

std::string key_of_question(const Question& question) {
  const StudyCall& study = question.study;
  Json parts{word_for(question.kind),   or_null(question.edges),
             question.inquiry.source,   question.inquiry.target,
             question.all_paths,        or_null(study.precision),
             or_null(study.pairs),      study.min_follows,
             study.min_followers,       question.top,
             or_null(study.random_seed)};
  for (const auto& upload : question.uploads) parts.push_back(upload->id);
  for (const auto& [name, is_secret] : question.avoid) parts.push_back({name, is_secret});
  return json_reply(parts).body;
}

}  // namespace

std::string_view word_for(Question::Kind kind) {
  return std::array{"path", "separation", "brokers", "path"}[static_cast<std::size_t>(kind)];
}

Question read_question(Fields& fields, const SourceAbilities& source, const PersonKeys& keys,
                       Uploads& uploads) {
  Question question{.kind = read_kind(fields), .edges = read_edges(fields, source)};
  for (const std::string& entry : fields.texts("avoid", max_avoided))
    question.avoid.push_back(keys.referent_of(entry));
  if (question.is_study()) {
    read_study(fields, uploads, question);
  } else {
    question.inquiry = {fields.required_text("source"), fields.required_text("target")};
    question.all_paths = fields.flag("all");
  }
  question.key = key_of_question(question);
  return question;
}

}  // namespace wormpath::web
