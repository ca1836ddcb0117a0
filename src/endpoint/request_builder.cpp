#include "endpoint/request_builder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>

#include "base/require.hpp"
#include "endpoint/batch_layout.hpp"
#include "endpoint/json.hpp"
#include "graph/id_table.hpp"

namespace wormpath {
namespace {

/// Fills the fields in the strings of a body. A string that is just "{ids}" or "{page_size}"
/// becomes an array or a number.
void fill_body_fields(Json& value, const Question& question, std::uint32_t page_size,
                      const std::vector<std::string>& ids) {
  if (value.is_structured()) {
    for (Json& member : value) fill_body_fields(member, question, page_size, ids);
  } else if (value == "{ids}") {
    value = ids;
  } else if (value == "{page_size}") {
    value = page_size;
  } else if (value.is_string()) {
    const std::string text = value;
    const bool by_id = text.find("{id}") != text.npos;
    value =
        replace_all(text, by_id ? "{id}" : "{name}", by_id ? question.node.id : question.node.name);
  }
}

}  // namespace

std::string RequestBuilder::expand(const std::string& url_template,
                                   const Question& question) const {
  // Percent-encoded text holds no braces, so a value cannot be mistaken for a placeholder.
  std::string path = replace_all(url_template, "{page_size}",
                                 std::to_string(question.page_size.value_or(config_.paging.size)));
  path = replace_all(path, "{id}", percent_encode(question.node.id));
  path = replace_all(path, "{other_id}", percent_encode(question.other.id));
  path = replace_all(path, "{other_name}", percent_encode(question.other.name));
  return base_.text() + replace_all(path, "{name}", percent_encode(question.node.name));
}

Request RequestBuilder::request_for(std::span<const Question> questions) const {
  WORMPATH_REQUIRE(!questions.empty());
  const Question& first = questions.front();
  if (first.is_in_list_batch()) return list_batch_request(questions);
  WORMPATH_REQUIRE(questions.size() <=
                   (first.kind == Question::Kind::profile ? config_.profiles.most
                    : first.kind == Question::Kind::link  ? config_.link_test.most
                                                          : 1));
  const NamesConfig& names = config_.names;
  switch (first.kind) {
    case Question::Kind::page: return page_request(first);
    case Question::Kind::lookup:
      return {expand(first.node.name.empty() ? names.lookup_by_id_url : names.lookup_url, first)};
    case Question::Kind::bystander: return {expand(config_.node.bystander_url, first)};
    case Question::Kind::search: {
      Request request{expand(replace_all(config_.search.url, "{text}", "{name}"), first)};
      request.charge = {.bucket = config_.search.has_own_quota ? Charge::search_quota : "",
                        .is_search = true};
      return request;
    }
    case Question::Kind::token_check: return {expand(config_.auth.check_url, first)};
    default: break;
  }
  std::vector<std::string> ids;
  const bool links = first.kind == Question::Kind::link;
  for (const Question& question : questions) {
    const Profile& node = links ? question.other : question.node;
    ids.push_back(node.id.empty() ? node.name : node.id);
  }
  return links ? batch_request(config_.link_test, first, ids)
               : batch_request(config_.profiles, first, ids);
}

Request RequestBuilder::list_batch_request(std::span<const Question> questions) const {
  const ListBatchConfig& batch = config_.batch;
  Question first = questions.front();
  const BatchLayout layout = layout_of(batch, questions);
  WORMPATH_REQUIRE(layout.nodes.size() <= batch.most || !first.cursor.empty());
  std::vector<std::string> ids;
  for (const BatchLayout::Entry& entry : layout.nodes) ids.push_back(entry.key);
  Request request;
  if (batch.reuses_list_request()) {
    first.node.id = fmt::format("{}", fmt::join(ids, batch.separator));
    first.cursor = layout.token;
    first.typed = layout.typed;
    first.by_name = true;
    request = page_request(first);
    if (first.kind == Question::Kind::filtered) {
      request.url = with_parameter(request.url, config_.link_test.filter,
                                   fmt::format("{}", fmt::join(first.only, batch.separator)));
    }
  } else {
    BatchConfig plain = static_cast<const BatchConfig&>(batch);
    if (const std::string& url = batch.list(first.direction).url; !url.empty()) plain.url = url;
    request = batch_request(plain, {}, ids);
    if (!batch.each.empty()) request.body = fill_batch_body(config_, layout, request.body);
    for (const auto& [name, value] :
         layout.token.empty() ? Parameters() : paging_parameters(layout.token))
      request.url = with_parameter(request.url, name, value);
    if (const std::string base = base_.text(); base_.target.ends_with(batch.strip_base))
      request.url.erase(base.size() - batch.strip_base.size(), batch.strip_base.size());
  }
  request.page = first.page_position();
  request.charge = {
      batch.bucket,
      static_cast<std::uint32_t>((ids.size() + batch.nodes_per_point - 1) / batch.nodes_per_point)};
  return request;
}

Request RequestBuilder::page_request(const Question& question) const {
  const ListConfig& list = config_.list(question.direction);
  const PagingStyle style = config_.paging.style;
  Request request{.etag = question.etag, .page = question.page_position()};
  if (request.page == PagePosition::later &&
      (style == PagingStyle::link || style == PagingStyle::next_url)) {
    const std::string target = credentials_.reveal(question.cursor);
    request.url = base_.origin + (target.starts_with('/') ? "" : "/") + target;
    return request;
  }
  request.url =
      expand(question.by_name || list.by_id_url.empty() ? list.url : list.by_id_url, question);
  Parameters parameters = list.parameters;
  if (question.typed)
    std::ranges::copy(config_.names.resolve_parameters, std::back_inserter(parameters));
  const Parameters paging = paging_parameters(question.cursor);
  if (list.body.empty()) {
    std::ranges::copy(paging, std::back_inserter(parameters));
  } else {
    Json body = parse_json(list.body).value.value_or(Json::object());
    fill_body_fields(body, question, question.page_size.value_or(config_.paging.size), {});
    for (const auto& [name, value] : paging) {
      const auto number =
          config_.paging.is_numbered() ? parse_number<std::uint64_t>(value) : std::nullopt;
      try {
        body[Json::json_pointer(name.starts_with('/') ? name : "/" + name)] =
            number ? Json(*number) : Json(value);
      } catch (const Json::exception&) {
        throw Error(
            ErrorKind::configuration,
            "paging.param must name a member of the list's body, or be a JSON pointer to one");
      }
    }
    request.body = to_json_text(body);
  }
  for (const auto& [name, value] : parameters)
    request.url = with_parameter(request.url, name, value);
  return request;
}

Parameters RequestBuilder::paging_parameters(const std::string& cursor) const {
  const PagingConfig& paging = config_.paging;
  if (cursor.empty()) {
    const auto first =
        paging.is_numbered() ? std::optional(std::to_string(paging.first_number())) : paging.first;
    return first && !paging.parameter.empty() ? Parameters{{paging.parameter, *first}}
                                              : Parameters{};
  }
  const std::string position = credentials_.reveal(cursor);
  if (paging.style == PagingStyle::page)
    return {{paging.parameter, position.substr(0, position.find(' '))}};
  if (paging.style != PagingStyle::continuation) return {{paging.parameter, position}};
  Parameters parameters;
  const Json members = parse_json(position).value.value_or(Json::object());
  for (const auto& member : members.items())
    parameters.emplace_back(member.key(), scalar_text(&member.value()).value_or(""));
  return parameters;
}

Request RequestBuilder::batch_request(const BatchConfig& batch, const Question& about,
                                      const std::vector<std::string>& ids) const {
  Request request{expand(batch.url, about)};
  if (!batch.body.empty()) {
    Json body = parse_json(batch.body).value.value_or(Json::object());
    fill_body_fields(body, about, config_.paging.size, ids);
    request.body = to_json_text(body);
  }
  for (std::size_t i = 0; i < ids.size() && !batch.parameter.empty(); ++i) {
    if (i > 0 && !batch.separator.empty()) {
      request.url += percent_encode(batch.separator);
    } else {
      request.url += (request.url.find('?') == std::string::npos ? '?' : '&') +
                     percent_encode(batch.parameter) + '=';
    }
    request.url += percent_encode(ids[i]);
  }
  return request;
}

std::optional<std::string> RequestBuilder::id_in(const std::string& url,
                                                 Direction direction) const {
  const std::string& pattern = config_.list(direction).url;
  const std::size_t field = pattern.find("{id}");
  if (field == pattern.npos) return std::nullopt;
  const std::string before = expand(pattern.substr(0, field), {});
  if (!url.starts_with(before)) return std::nullopt;
  const std::string_view after = std::string_view(pattern).substr(field + 4);
  const std::string_view tail = after.substr(0, after.find_first_of("?&"));
  std::string_view id = std::string_view(url).substr(before.size());
  id = id.substr(0, id.find_first_of("?&"));
  if (!tail.ends_with('/') && id.ends_with('/')) id.remove_suffix(1);
  if (!id.ends_with(tail)) return std::nullopt;
  id.remove_suffix(tail.size());
  if (id.empty() || id.size() > max_id_bytes || id.find('/') != id.npos) return std::nullopt;
  return percent_decode(id);
}

}  // namespace wormpath
