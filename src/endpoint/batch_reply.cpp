#include "endpoint/batch_reply.hpp"

#include <algorithm>
#include <array>
#include <regex>

#include "endpoint/batch_layout.hpp"
#include "endpoint/json.hpp"
#include "endpoint/rules.hpp"
#include "http/limit_headers.hpp"
#include "text/strings.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

std::string text_at(const Json& value, std::string_view pointer) {
  return scalar_text(json_at(value, pointer)).value_or("");
}

std::span<const Json> elements_at(const Json& value, const OptionalPointer& pointer) {
  const Json* array = pointer ? json_at(value, *pointer) : nullptr;
  return array != nullptr && array->is_array() ? array->get_ref<const Json::array_t&>()
                                               : std::span<const Json>();
}

bool mentions_permissions(std::string_view error) {
  const std::string text = ascii_lowercase(error);
  return std::ranges::any_of(
      std::array{"forbidden", "unauthorized", "permission", "insufficient_scope", "access denied"},
      [&](const char* word) { return text.find(word) != std::string::npos; });
}

class BatchReader {
 public:
  using Kind = Reply::Kind;

  BatchReader(const Endpoint& endpoint, std::span<const Question> questions,
              const Response& response)
      : endpoint_(endpoint),
        config_(endpoint.config()),
        batch_(config_.batch),
        questions_(questions),
        response_(response),
        layout_(layout_of(batch_, questions)),
        body_(parse_noisy_json(response.body).value.value_or(Json())) {}

  std::vector<Reply> read() {
    Reply whole = classify_whole_response();
    std::vector<Reply> replies;
    // A reply that says `too_heavy` may still hold some nodes' pages.
    if (whole.kind == Kind::good || (whole.kind == Kind::too_heavy && response_.status == 200)) {
      if (batch_.shared_paging) find_token();
      for (std::size_t i = 0; i < questions_.size(); ++i) replies.push_back(read_one(i));
    }
    const auto is_conclusive = [](const Reply& reply) {
      return reply.kind != Kind::rejected && reply.kind != Kind::rate_limited;
    };
    if (std::ranges::none_of(replies, is_conclusive) &&
        (whole.kind != Kind::good || !has_parts())) {
      if (whole.kind == Kind::good) whole.kind = kind_without_parts();
      whole.affects_whole_request = true;
      whole.problem = describe_response(response_, endpoint_.credentials());
      replies.assign(questions_.size(), whole);
    }
    for (Reply& reply : replies) {
      if (!reply.affects_whole_request && !is_conclusive(reply))
        reply.kind = whole.kind == Kind::too_heavy ? Kind::too_heavy : Kind::rejected;
      reply.status = response_.status;
      if (batch_.cost) reply.points = parse_number<std::uint32_t>(text_at(body_, *batch_.cost));
    }
    return replies;
  }

 private:
  // Rules that mean `gone` or `hidden` are about one node, so they are not applied to the whole
  // response.
  Reply classify_whole_response() const {
    std::vector<ReplyRule> rules = batch_.rules;
    std::ranges::copy_if(config_.rules, std::back_inserter(rules), [](const ReplyRule& rule) {
      return rule.meaning != RuleMeaning::gone && rule.meaning != RuleMeaning::hidden &&
             rule.meaning != RuleMeaning::hidden_or_bad_key;
    });
    rules.push_back({.statuses = {413, 414, 431}, .meaning = RuleMeaning::too_heavy});
    return classify(response_, body_.is_null() ? nullptr : &body_, rules);
  }

  bool has_parts() const {
    const Json* parts = json_at(body_, batch_.items);
    return parts != nullptr && (batch_.member.empty() ? parts->is_array() : parts->is_object());
  }

  Kind kind_without_parts() const {
    if (read_limit_headers(response_.headers, {}).exhausted()) return Kind::rate_limited;
    return body_.is_null() ? Kind::transient : Kind::config_mismatch;
  }

  std::string key_of_part(const Json& part) const {
    const NodeConfig& node = config_.node;
    return text_at(part, batch_.goes_by_name() ? batch_.name.value_or(node.name.value_or(""))
                                               : batch_.id.value_or(node.id));
  }

  /// Returns the part of the node with that key, following aliases, or null if there is none. The
  /// aliases that were followed are copied into `own_part`.
  const Json* find_part(std::string key, Json& own_part) const {
    if (!has_parts()) return nullptr;
    const Json& parts = *json_at(body_, batch_.items);
    if (!batch_.member.empty())
      return parts.contains(key) && parts[key].is_object() ? &parts[key] : nullptr;
    for (const std::string& pointer : batch_.aliases) {
      const std::span<const Json> aliases = elements_at(body_, pointer);
      for (std::size_t hops = 0; hops < aliases.size(); ++hops) {
        const auto alias = std::ranges::find(
            aliases, key, [](const Json& each) { return text_at(each, "/from"); });
        if (alias == aliases.end()) break;
        own_part[Json::json_pointer(pointer)].push_back(*alias);
        key = text_at(*alias, "/to");
      }
    }
    const auto part =
        std::ranges::find(parts, key, [&](const Json& each) { return key_of_part(each); });
    return part == parts.end() ? nullptr : &*part;
  }

  const Json* items_of(const Json& part, Direction direction) const {
    if (!batch_.reuses_list_request())
      return json_at(part, batch_.list(direction).items.value_or(""));
    const std::string& pointer = config_.list(direction).items;
    return json_at(part, pointer.substr(std::min(pointer.size(), batch_.items.size() + 2)));
  }

  bool has_entries(const Json& part) const {
    const Json* items = items_of(part, questions_.front().direction);
    return items != nullptr && !items->empty();
  }

  // Reads the continuation token of a shared page. The lists come one after another, so the page
  // ends within only one of them. If the reply does not say which, it may be any list that has
  // entries.
  void find_token() {
    const Json* token = json_at(body_, config_.paging.next.value_or(""));
    if (token == nullptr || token->empty() || *token == false || scalar_text(token) == "" ||
        (config_.paging.end_value && scalar_text(token) == config_.paging.end_value))
      return;
    const BatchedList& list = batch_.list(questions_.front().direction);
    SharedCursor cursor{
        endpoint_.credentials().conceal(scalar_text(token).value_or(token->dump()))};
    cursor.typed = layout_.typed;
    for (const BatchLayout::Entry& entry : layout_.nodes) cursor.nodes.push_back(entry.key);
    const std::string place = list.cut_at ? text_at(body_, *list.cut_at) : "";
    std::smatch match;
    if (place.size() <= 1000 && list.cut_at &&
        std::regex_search(place, match, std::regex(list.cut_pattern)))
      cut_key_value_ = match.str(1);
    const auto spaced = [](const std::string& text) { return replace_all(text, "_", " "); };
    std::vector<std::string> with_entries;
    const Json none = Json::array();
    for (const Json& part : has_parts() ? *json_at(body_, batch_.items) : none) {
      if (!cut_key_value_.empty() && spaced(text_at(part, list.cut_key)) == spaced(cut_key_value_))
        cursor.in_progress.push_back(key_of_part(part));
      if (has_entries(part)) with_entries.push_back(key_of_part(part));
    }
    if (cursor.in_progress.empty()) {
      cut_key_value_.clear();
      cursor.in_progress = with_entries.empty() ? layout_.in_progress : with_entries;
    }
    shares_page_ = with_entries.size() > 1;
    next_ = std::move(cursor);
  }

  Reply read_one(std::size_t index) const {
    const Question& question = questions_[index];
    const std::size_t place = layout_.node_indexes[index];
    const std::string key =
        place < layout_.nodes.size() ? part_name(batch_, layout_, place) : question.node.id;
    for (const Json& error : elements_at(body_, batch_.errors)) {
      if (text_at(error, batch_.error_member) == key) return read_error(error);
    }
    Json own_part;
    const Json* part = find_part(key, own_part);
    if (part == nullptr) return {Kind::rejected};
    batch_.reuses_list_request() ? own_part[Json::json_pointer(batch_.items)] = Json::array({*part})
                                 : own_part = *part;
    Reply reply = endpoint_.read_part(question, to_json_text(own_part));
    if (reply.kind == Kind::gone || reply.kind == Kind::hidden) return reply;
    const Json* items = items_of(*part, question.direction);
    const bool may_lack_items =
        batch_.reuses_list_request() || batch_.shared_paging || batch_.items_optional;
    if (reply.kind != Kind::good || reply.page.unreadable > 0 ||
        (!may_lack_items && (items == nullptr || !items->is_array())))
      return {.kind = reply.kind == Kind::too_heavy ? reply.kind : Kind::rejected,
              .problem = reply.kind == Kind::config_mismatch ? "in [batch], " + reply.problem : ""};
    // A request for out-lists follows redirects, so the node that it describes is not a redirect.
    if (config_.node.redirected_to && question.direction == Direction::out && reply.subject)
      reply.subject->is_redirect = reply.subject->is_redirect.value_or(false);
    reply.page.batched = true;
    batch_.shared_paging ? place_in_shared_page(question, *part, reply)
                         : read_own_paging(question, *part, reply);
    return reply;
  }

  Reply read_error(const Json& error) const {
    const Response alone{.status = 400, .body = to_json_text(error)};
    const Kind kind = classify(alone, &error, batch_.node_rules).kind;
    const bool is_conclusive =
        kind == Kind::gone || kind == Kind::hidden || kind == Kind::too_heavy;
    Reply reply{.kind = is_conclusive ? kind : Kind::rejected, .classified_by_body = true};
    reply.forbidden = !is_conclusive && mentions_permissions(alone.body);
    if (reply.forbidden) reply.problem = excerpt(endpoint_.credentials().conceal(alone.body), 160);
    return reply;
  }

  // Decides whether a shared page reached the node's list, and whether that list continues.
  void place_in_shared_page(const Question& question, const Json& part, Reply& reply) const {
    const std::string key = key_of_part(part);
    const bool continues = next_ && std::ranges::count(next_->in_progress, key) > 0;
    if (question.cursor.empty()) {
      const BatchedList& list = batch_.list(question.direction);
      const auto number = parse_number<std::uint64_t>(text_at(part, list.cut_key));
      const bool came_before_cut =
          list.ascending && number && number < parse_number<std::uint64_t>(cut_key_value_);
      // In a continued request, a list without entries may have been sent on an earlier page, so it
      // cannot be taken as empty.
      const bool was_reached = has_entries(part)
                                   ? std::ranges::count(layout_.in_progress, key) == 0
                                   : layout_.token.empty() && (!next_ || came_before_cut);
      if (!was_reached)
        reply = {.kind = Kind::not_reached,
                 .subject = reply.subject,
                 .redirected_to = reply.redirected_to};
      reply.page.is_page_fragment = continues && shares_page_;
    }
    if (continues) reply.page.next = next_->text();
  }

  // Reads the cursor of a list that is paged separately from the others in the batch.
  void read_own_paging(const Question& question, const Json& part, Reply& reply) const {
    const BatchedList& list = batch_.list(question.direction);
    const std::string next = list.next ? text_at(part, *list.next) : "";
    const std::string flag = list.more ? text_at(part, *list.more) : "";
    const bool has_next = !next.empty() && next != "false" && next != config_.paging.end_value;
    const bool fills_count =
        reply.subject && reply.subject->counts[static_cast<std::size_t>(question.direction)] ==
                             reply.page.items.size();
    const bool more = list.more   ? flag != "false" && flag != "0"
                      : list.next ? has_next
                                  : !list.count.empty() && !fills_count;
    // If the batch takes no cursors, the request for a single list continues from this cursor,
    // provided that it pages by cursor too.
    reply.page.batched = batch_.takes_cursors() || !more;
    if (!more) return;
    if (!has_next || next.size() > max_cursor_bytes ||
        (!reply.page.batched && config_.paging.style != PagingStyle::cursor)) {
      reply = {Kind::rejected};
      return;
    }
    const std::string cursor = endpoint_.credentials().conceal(next);
    reply.page.next = reply.page.batched ? as_batch_cursor(cursor) : cursor;
  }

  const Endpoint& endpoint_;
  const EndpointConfig& config_;
  const ListBatchConfig& batch_;
  std::span<const Question> questions_;
  const Response& response_;
  const BatchLayout layout_;
  const Json body_;
  // The remaining members are used only with shared paging.
  std::optional<SharedCursor> next_;
  /// The `cut_key` value of the list in which the page ended, or "" if unknown.
  std::string cut_key_value_;
  bool shares_page_ = false;  // Whether several lists have entries on this page.
};

}  // namespace

std::vector<Reply> read_batch_reply(const Endpoint& endpoint, std::span<const Question> questions,
                                    const Response& response) {
  return BatchReader(endpoint, questions, response).read();
}

}  // namespace wormpath
