#include "endpoint/reply_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>

#include "endpoint/profile_reader.hpp"
#include "endpoint/rule_scope.hpp"
#include "endpoint/rules.hpp"
#include "graph/id_table.hpp"
#include "http/header_list.hpp"

namespace wormpath {
namespace {

using Kind = Reply::Kind;

/// Collects pointers to the values that `wanted` accepts, to suggest a replacement for a wrong
/// setting.
void find_pointers(const Json& value, const std::string& path, bool (*wanted)(const Json&),
                   std::vector<std::string>& found) {
  constexpr std::size_t max_suggestions = 6;
  if (found.size() == max_suggestions) return;
  if (wanted(value)) {
    found.push_back(path);
  } else if (value.is_object()) {
    for (const auto& member : value.items())
      find_pointers(member.value(), path + "/" + member.key(), wanted, found);
  }
}

bool is_list(const Json& value) {
  return value.is_array();
}

bool reports_error(const Json& body) {
  return std::ranges::any_of(std::array{"/error", "/errors"}, [&](const char* pointer) {
    const Json* value = json_at(body, pointer);
    return value != nullptr && !value->empty() && *value != false && !is_blank(*value) &&
           *value != 0;
  });
}

// Behind a proxy that ends TLS, a server writes its links with the wrong scheme. Only their path
// and query are used, so the request still goes to the configured origin.
bool is_same_server(const Url& a, const Url& b) {
  return a.origin.substr(a.scheme.size()) == b.origin.substr(b.scheme.size());
}

Reply classify_in_scope(const EndpointConfig& config, const Question& question,
                        const Response& response, const std::optional<Json>& parsed) {
  const Json* body = parsed ? &*parsed : nullptr;
  std::vector<ReplyRule> rules = rules_for(config, question, response, body);
  Reply reply = classify(response, body, rules);
  if (reply.kind == Kind::gone && std::erase_if(rules, std::mem_fn(&ReplyRule::marks_outside)) > 0)
    reply.is_outside_network = classify(response, body, rules).kind != Kind::gone;
  // A lookup that succeeds with no content has found nobody.
  if (reply.kind == Kind::good && question.kind == Question::Kind::lookup && response.status == 204)
    reply.kind = Kind::gone;
  return reply;
}

/// Whether the value at the pointer, or the last one on the way to it, is null or has no elements.
bool is_empty_result(const Json& body, std::string_view pointer) {
  while (json_at(body, pointer) == nullptr) pointer = pointer.substr(0, pointer.rfind('/'));
  return json_at(body, pointer)->empty() && !reports_error(body);
}

// Reads one response. The constructor classifies it, and each later step runs only while the reply
// is still `good`. Call just one of the public functions, and only once.
class ReplyReader {
 public:
  ReplyReader(const Endpoint& endpoint, const EndpointConfig& config, const Question& question,
              const Response& response)
      : endpoint_(endpoint),
        config_(config),
        response_(response),
        parsed_(parse_noisy_json(response.body)),
        reply_(classify_in_scope(config, question, response, parsed_.value)) {
    reply_.status = response.status;
    // A request about one node cannot be made smaller, so it can only be retried.
    if (reply_.kind == Kind::too_heavy) reply_.kind = Kind::transient;
    if (reply_.kind != Kind::good) {
      fail(reply_.kind, status_and_body());
    } else if (!parsed_.exceeded_limit.empty()) {
      fail(Kind::rejected, "the reply was refused: " + parsed_.exceeded_limit);
    } else if (!parsed_.value) {
      fail(Kind::transient, "the reply is not JSON: " + status_and_body());
    }
  }

  Reply read_lookup(const Question& question) {
    const NamesConfig& names = config_.names;
    const bool by_id = question.node.name.empty() && names.lookup_by_id_at;
    const std::string& pointer = by_id ? *names.lookup_by_id_at : names.lookup_at;
    // A wrong address can give an empty result too, so it does not count as classified by the body.
    if (good() && is_empty_result(*parsed_.value, pointer)) fail(Kind::gone, status_and_body());
    if (good()) read_subject(pointer, by_id ? "names.lookup_by_id_at" : "names.lookup_at");
    if (reply_.subject) note_whole_profile(*reply_.subject);
    return std::move(reply_);
  }

  /// A node that the reply leaves out is `gone`.
  std::vector<Reply> read_profiles(std::span<const Question> questions) {
    const Json* items = require_array("profiles.items", config_.profiles.items);
    if (!good()) return {questions.size(), reply_};
    std::vector<Reply> replies(
        questions.size(),
        {.kind = Kind::gone, .classified_by_body = true, .status = response_.status});
    for (const Json& item : *items) {
      std::optional<Profile> profile = read_profile(item);
      if (profile) note_whole_profile(*profile);
      for (std::size_t i = 0; profile && i < questions.size(); ++i) {
        if (describes(*profile, questions[i].node)) replies[i] = {.subject = profile};
      }
    }
    return replies;
  }

  /// For a node that the reply leaves out, both links stay unknown.
  std::vector<Reply> read_links(std::span<const Question> questions) {
    const LinkTestConfig& test = config_.link_test;
    if (!test.followed_by) {
      const bool yes = response_.status == 204;
      return {yes || response_.status == 404 ? Reply{.links = {yes}}
              : good()                       ? Reply{Kind::rejected, status_and_body()}
                                             : reply_};
    }
    const Json* items = require_array("link_test.items", test.items);
    std::vector<Reply> replies(questions.size(), reply_);
    for (std::size_t i = 0; good() && i < questions.size(); ++i) {
      const auto item = std::ranges::find_if(*items, [&](const Json& each) {
        return endpoint_.names().fold_id(scalar_text(json_at(each, test.id)).value_or("")) ==
               questions[i].other.id;
      });
      if (item == items->end()) continue;
      const bool shown = !holds_any(test.unless, *item);
      replies[i].links = {shown && is_set(json_at(*item, *test.follows)),
                          shown && is_set(json_at(*item, *test.followed_by))};
      for (std::optional<bool>& link : replies[i].links) {
        if (link == true && holds_any(test.unsure_if, *item)) link.reset();
      }
    }
    return replies;
  }

  /// The reply is `good` only if it describes this very node and gives it no name, which marks a
  /// bystander. It is `gone` if the API denies that the node is one.
  Reply read_bystander(const Question& question) {
    // An error page that is not JSON comes from a proxy, or from a server that lacks the request.
    if (reply_.kind == Kind::gone && !parsed_.value && !response_.body.empty())
      reply_.kind = Kind::rejected;
    const auto profile = good() ? read_profile(*parsed_.value) : std::nullopt;
    if (good() && !(profile && profile->id == question.node.id && profile->name.empty()))
      fail(Kind::gone, status_and_body());
    return std::move(reply_);
  }

  Reply read_search() {
    const SearchConfig& search = config_.search;
    if (!good()) return std::move(reply_);
    const bool has_no_hits = (config_.node.items_optional || at(search.items) != nullptr) &&
                             (at(search.items) == nullptr || at(search.items)->is_null()) &&
                             !reports_error(*parsed_.value);
    const Json* items = has_no_hits ? nullptr : require_array("search.items", search.items);
    if (has_no_hits || !good()) return std::move(reply_);
    std::multimap<std::uint64_t, Profile> by_rank;
    for (const Json& item : *items) {
      const auto rank = search.rank ? scalar_text(json_at(item, *search.rank)) : std::nullopt;
      if (auto profile = read_profile(item))
        by_rank.emplace(parse_number<std::uint64_t>(rank.value_or("")).value_or(0), *profile);
    }
    if (by_rank.empty() && !items->empty())
      fail_with_mismatch("node.id", config_.node.id, items->front(), could_be_id);
    for (auto& [rank, profile] : by_rank) reply_.page.items.push_back(std::move(profile));
    return std::move(reply_);
  }

  Reply read_status() { return std::move(reply_); }

  Reply read_list(const std::string& url, const Question& question) {
    const PagePosition position = question.page_position();
    if (good() && position == PagePosition::first) detect_missing_owner(question);
    if (good()) read_items(question.direction, position);
    if (good() && config_.node.subject &&
        (position == PagePosition::first || at(config_.node.subject) != nullptr)) {
      read_subject(*config_.node.subject, "node.subject");
    }
    read_redirect_target();
    if (good()) read_next(url);
    if (good() && !reply_.page.next && !reply_.page.more && reply_.page.paging_error.empty())
      detect_unconfigured_paging();
    const PagingConfig& paging = config_.paging;
    if (good()) {
      const auto total = paging.total
                             ? scalar_text(at(paging.total))
                             : response_.headers.find(ascii_lowercase(paging.total_header));
      reply_.page.total = parse_number<std::uint64_t>(total.value_or(""));
      const std::string etag = response_.headers.find("etag").value_or("");
      if (etag.size() <= max_id_bytes && conceal(etag) == etag) reply_.page.etag = etag;
    }
    return std::move(reply_);
  }

  /// Reads one node's part of a batch. The caller works out whether its list continues.
  Reply read_part(Direction direction) {
    if (good()) read_items(direction, PagePosition::first);
    if (good()) read_subject(config_.node.subject.value_or(""), "batch.id");
    read_redirect_target();
    return std::move(reply_);
  }

 private:
  bool good() const { return reply_.kind == Kind::good; }
  const Json* at(const OptionalPointer& pointer) const {
    return pointer ? json_at(*parsed_.value, *pointer) : nullptr;
  }
  std::string conceal(std::string_view text) const { return endpoint_.credentials().conceal(text); }
  std::string status_and_body() const {
    return describe_response(response_, endpoint_.credentials());
  }
  void fail(Kind kind, std::string problem) {
    reply_.kind = kind;
    reply_.problem = std::move(problem);
  }

  // Fails the reply because `setting` points at nothing usable, and suggests values in `within`
  // that `wanted` accepts. If the body reports an error, the server is blamed instead.
  void fail_with_mismatch(const std::string& setting, const std::string& pointer,
                          const Json& within, bool (*wanted)(const Json&)) {
    if (reports_error(*parsed_.value)) return fail(Kind::transient, status_and_body());
    if (!reply_.problem.empty()) return fail(Kind::rejected, reply_.problem);
    std::vector<std::string> found;
    find_pointers(within, "", wanted, found);
    for (std::string& candidate : found) candidate = excerpt(conceal(candidate));
    fail(Kind::config_mismatch,
         fmt::format("{} = \"{}\" does not fit the reply; {}", setting, pointer,
                     found.empty() ? "it was " + status_and_body()
                                   : fmt::format("try {}", fmt::join(found, " or "))));
  }

  /// Returns the array at `pointer`. If there is none, it fails the reply, blaming `setting`. The
  /// result may be used only if the reply is still good.
  const Json* require_array(const std::string& setting, const std::string& pointer) {
    if (!good()) return nullptr;
    const Json* array = json_at(*parsed_.value, pointer);
    if (array == nullptr || !array->is_array())
      fail_with_mismatch(setting, pointer, *parsed_.value, is_list);
    return array;
  }

  /// A redirect that leads to no node, as in a loop, is `gone`. So is a typed name whose reply has
  /// an empty result in place of the list's owner.
  void detect_missing_owner(const Question& question) {
    const Json& body = *parsed_.value;
    const OptionalPointer& subject = config_.node.subject;
    const Json* owner = at(subject);
    const Json* items = json_at(body, config_.list(question.direction).items);
    if (!subject || (owner != nullptr && !owner->empty()) || (items != nullptr && !items->empty()))
      return;
    const bool leads_nowhere = at(config_.node.redirected_to) != nullptr && !reports_error(body);
    if (!leads_nowhere && !(question.typed && !body.empty() && is_empty_result(body, *subject)))
      return;
    fail(Kind::gone, status_and_body());
    reply_.classified_by_body = leads_nowhere;
  }

  /// A reply that says `gone` can name a target too, since a redirect may lead to a missing node.
  void read_redirect_target() {
    if (good() || (reply_.kind == Kind::gone && parsed_.value))
      reply_.redirected_to = scalar_text(at(config_.node.redirected_to)).value_or("");
  }

  bool describes(const Profile& profile, const Profile& asked) const {
    if (!asked.id.empty()) return profile.id == asked.id;
    const std::string& name = config_.node.name ? profile.name : profile.id;
    return (config_.names.ignore_case ? ascii_lowercase(name) : name) == asked.name;
  }

  std::optional<Profile> read_profile(const Json& item, const ListConfig& list = {}) {
    std::optional<Profile> profile = read_node_profile(config_, list, item, reply_.problem);
    if (profile && endpoint_.names().ids_ignore_case()) {
      if (!config_.node.name) profile->name = profile->id;
      profile->id = endpoint_.names().fold_id(profile->id);
    }
    return profile;
  }

  /// An entry of a list may leave out the display name, but a profile does so only if there is
  /// none.
  void note_whole_profile(Profile& profile) const {
    if (config_.node.display_name && !profile.display_name) profile.display_name = "";
  }

  void read_subject(const std::string& pointer, const std::string& setting) {
    const Json* subject = json_at(*parsed_.value, pointer);
    if (subject == nullptr)
      return fail_with_mismatch(setting, pointer, *parsed_.value, could_be_id);
    reply_.subject = read_profile(*subject);
    if (reply_.subject) return;
    for (const auto& member : subject->items()) {
      if (!member.value().is_object() || !read_profile(member.value())) continue;
      return fail(Kind::config_mismatch,
                  fmt::format("{} = \"{}\" does not fit the reply; try {}", setting, pointer,
                              excerpt(conceal(pointer + "/" + member.key()))));
    }
    fail_with_mismatch("node.id", config_.node.id, *subject, could_be_id);
  }

  // Some servers omit an empty list, especially on the last page. A missing list counts as empty
  // only if the rest of the reply looks like a page.
  bool may_lack_items(PagePosition position) const {
    const Json& body = *parsed_.value;
    std::vector<std::string> other_lists;
    find_pointers(body, "", is_list, other_lists);
    if (config_.node.items_optional)
      return !config_.node.subject || at(config_.node.subject) != nullptr;
    const bool page_like =
        at(config_.paging.next) != nullptr || at(config_.node.subject) != nullptr ||
        at(config_.paging.total) != nullptr || at(config_.paging.more) != nullptr;
    return position == PagePosition::later ? page_like || body == Json::object()
                                           : page_like && other_lists.empty();
  }

  void read_items(Direction direction, PagePosition position) {
    const ListConfig& list = config_.list(direction);
    const std::string& pointer = list.items;
    const Json* items = json_at(*parsed_.value, pointer);
    if ((items == nullptr || items->empty()) && reports_error(*parsed_.value)) {
      return fail(Kind::transient, status_and_body());
    }
    if (items == nullptr ? may_lack_items(position) : items->is_null()) return;
    Json single;
    if (items != nullptr && !items->is_array() && config_.node.single_items &&
        read_profile(*items, list))
      items = &(single = Json::array({*items}));
    if (items == nullptr || !items->is_array()) {
      return fail_with_mismatch(config_.table_of(direction) + ".items", pointer, *parsed_.value,
                                is_list);
    }
    Page& page = reply_.page;
    page.items.reserve(std::min<std::size_t>(items->size(), config_.paging.size));
    for (const Json& item : *items) {
      if (auto profile = read_profile(item, list)) page.items.push_back(std::move(*profile));
    }
    page.unreadable = items->size() - page.items.size();
    const auto sample =
        std::ranges::find_if(*items, [](const Json& item) { return !item.is_null(); });
    if (page.items.empty() && sample != items->end())
      fail_with_mismatch(list.id ? config_.table_of(direction) + ".id" : "node.id",
                         list.id.value_or(config_.node.id), *sample, could_be_id);
  }

  void read_next(const std::string& url) {
    const PagingStyle style = config_.paging.style;
    Page& page = reply_.page;
    if (const Json* more = at(config_.paging.more)) page.more = is_set(more);
    const Json* value = page.more == false ? nullptr : at(config_.paging.next);
    if (config_.paging.end_value && scalar_text(value) == config_.paging.end_value) value = nullptr;
    if (value != nullptr && (value->empty() || *value == false)) value = nullptr;
    std::optional<std::string> next;
    if (style == PagingStyle::link) {
      next = next_link(response_.headers.find("link").value_or(""));
    } else if (value != nullptr) {
      const bool continuation = style == PagingStyle::continuation;
      if (continuation ? !value->is_object() : !could_be_id(*value)) {
        return fail_with_mismatch("paging.next", *config_.paging.next, *parsed_.value, could_be_id);
      }
      next = continuation ? value->dump() : scalar_text(value);
    }
    if (!next || next->empty()) return;
    if (next->size() > max_cursor_bytes) {
      page.paging_error =
          fmt::format("the cursor is longer than the limit of {} bytes", max_cursor_bytes);
      return;
    }
    if (style == PagingStyle::link || style == PagingStyle::next_url) {
      const auto target = parse_url(*next, url);
      if (!target || !is_same_server(*target, endpoint_.base())) {
        page.paging_error = fmt::format(
            "the next page is at {}, which is not followed because it is another "
            "origin; if that is the API's own address, use it as the base URL",
            excerpt(conceal(target ? target->origin : *next)));
        return;
      }
      next = endpoint_.credentials().unsign(target->target);
    }
    reply_.page.next = conceal(*next);
  }

  // Without this check, a misspelled paging.next would make every first page pass for a whole list.
  void detect_unconfigured_paging() {
    const PagingConfig& paging = config_.paging;
    if (paging.is_numbered() || at(paging.next) != nullptr) return;
    std::string& advice = reply_.page.paging_advice;
    if (next_link(response_.headers.find("link").value_or(""))) {
      advice = "the reply has a Link to a next page; set paging.style = \"link\"";
      return;
    }
    if (reply_.page.items.size() < paging.size && paging.style != PagingStyle::none) return;
    std::vector<std::string> fields;
    find_pointers(
        *parsed_.value, "", [](const Json& value) { return value.is_string() && !is_blank(value); },
        fields);
    for (const std::string& pointer : fields) {
      const std::string name = ascii_lowercase(pointer.substr(pointer.rfind('/') + 1));
      if (name.starts_with("next") || name == "cursor" || name == "after") {
        advice = fmt::format(
            "the reply seems to lead to a next page at {}; set paging.next to that, "
            "with its paging.style",
            excerpt(conceal(pointer)));
      }
    }
  }

  const Endpoint& endpoint_;
  const EndpointConfig& config_;
  const Response& response_;
  ParsedJson parsed_;
  Reply reply_;
};

}  // namespace

std::vector<Reply> read_reply(const Endpoint& endpoint, std::span<const Question> questions,
                              const Response& response, const std::string& url) {
  const Question& first = questions.front();
  ReplyReader reader(endpoint, endpoint.config(), first, response);
  std::vector<Reply> replies;
  switch (first.kind) {
    case Question::Kind::profile: return reader.read_profiles(questions);
    case Question::Kind::link: return reader.read_links(questions);
    case Question::Kind::lookup: replies.push_back(reader.read_lookup(first)); break;
    case Question::Kind::bystander: replies.push_back(reader.read_bystander(first)); break;
    case Question::Kind::search: replies.push_back(reader.read_search()); break;
    case Question::Kind::token_check: replies.push_back(reader.read_status()); break;
    default: replies.push_back(reader.read_list(url, first)); break;
  }
  Reply& reply = replies.front();
  if (reply.kind == Kind::not_modified && first.etag.empty()) reply.kind = Kind::transient;
  return replies;
}

Reply read_page_reply(const Endpoint& endpoint, const EndpointConfig& config,
                      const Question& question, const Response& response, const std::string& url) {
  return ReplyReader(endpoint, config, question, response).read_list(url, question);
}

Reply read_batch_part(const Endpoint& endpoint, const EndpointConfig& part_config,
                      Direction direction, std::string part) {
  const Response response{.status = 200, .body = std::move(part)};
  return ReplyReader(endpoint, part_config, {.direction = direction}, response)
      .read_part(direction);
}

}  // namespace wormpath
