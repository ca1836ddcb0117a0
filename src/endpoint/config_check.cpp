#include "endpoint/config_check.hpp"

#include <fmt/format.h>

namespace wormpath {

void check_config(const EndpointConfig& config, const std::string& file) {
  const auto require = [&](bool holds, std::string_view problem) {
    if (!holds) throw Error(ErrorKind::configuration, fmt::format("{}: {}", file, problem));
  };
  const auto uses = [](const std::string& url, std::string_view field) {
    return url.find(field) != url.npos;
  };

  require(!config.lists[0].url.empty(),
          "no list is described; add a [neighbors] table (or [out], for one-way links) with a url, "
          "or start from a preset with extends = \"NAME\"");

  const PagingConfig& paging = config.paging;
  const auto style_is = [&](auto... styles) { return ((paging.style == styles) || ...); };
  const bool numbered = paging.is_numbered();
  require(!style_is(PagingStyle::none) || (!paging.next && paging.parameter.empty()),
          "paging.next and paging.param do nothing without paging.style; set that too");
  require(paging.next ||
              !style_is(PagingStyle::cursor, PagingStyle::next_url, PagingStyle::continuation),
          "this paging.style needs paging.next, the JSON pointer to what leads to the next page");
  require(!paging.parameter.empty() || !(numbered || style_is(PagingStyle::cursor)),
          "this paging.style needs paging.param, the query parameter that selects a page");
  require(!numbered || !paging.first || parse_number<std::uint32_t>(*paging.first),
          "paging.first must be a whole number with this paging.style");

  require(!paging.end_value || paging.next,
          "paging.end_value is compared with what paging.next points at; set that too");
  require(!paging.more || !style_is(PagingStyle::none),
          "paging.more does nothing without paging.style; set that too");

  const ProfilesConfig& profiles = config.profiles;
  require(profiles.url.empty() || !profiles.parameter.empty() || uses(profiles.body, "\"{ids}\""),
          "[profiles] needs param, or a body with \"{ids}\", to say where the nodes go");

  const LinkTestConfig& test = config.link_test;
  const bool tests_several = !test.parameter.empty() || !test.body.empty();
  require(
      test.url.empty() || !tests_several ||
          (test.follows && test.followed_by && !uses(test.url + test.body, "name}")),
      "a [link_test] of several nodes goes by id, and needs the pointers follows and followed_by");
  require(test.url.empty() || tests_several ||
              (uses(test.url, "{other_") && test.most == 1 && !test.followed_by),
          "[link_test] needs param or a body, for several nodes; or else a url with {other_id} or "
          "{other_name}");
  require(!uses(test.url, "name}") || !config.names.lookup_url.empty(),
          "a [link_test] by name needs names.lookup_url");

  const NamesConfig& names = config.names;
  require(names.lookup_url.empty() ||
              (uses(names.lookup_url, "{name}") && !uses(names.lookup_url, "{id}")),
          "names.lookup_url takes {name}, not {id}");
  require(!uses(names.lookup_by_id_url, "{name}"), "names.lookup_by_id_url takes {id}, not {name}");
  for (const ListConfig& list : config.lists) {
    require(list.body.empty() || uses(list.url + list.body, "{id}") ||
                uses(list.url + list.body, "{name}"),
            "a list's url or body must say where the node goes, with {id} or {name}");
    require(list.body.empty() || !style_is(PagingStyle::link, PagingStyle::next_url),
            "a list with a body cannot follow links to its pages; choose another paging.style");
    require(list.by_id_url.empty() || uses(list.by_id_url, "{id}"), "by_id_url needs {id}");
    require(
        !uses(list.url + list.body, "{name}") || (config.node.name && !names.lookup_url.empty()),
        "a list url with {name} needs node.name and names.lookup_url; if the name is the only "
        "id there is, write {id}");
  }
  require(
      config.node.empty_means != EmptyMeans::check ||
          (!config.lists[0].count.empty() && !(names.lookup_url + names.lookup_by_id_url).empty()),
      "node.empty_means = \"check\" needs a lookup url in [names] and a count for each list");

  require(!config.node.free_redirects || (config.node.redirected_to && config.node.is_redirect),
          "node.free_redirects needs node.is_redirect and node.redirected_to");

  const ListBatchConfig& batch = config.batch;
  require(
      test.filter.empty() || !batch.offered() || (batch.reuses_list_request() && test.url.empty()),
      "link_test.filter needs a [batch] that joins ids in the list's own url, and takes no url");
  for (const Rate& rate : config.limits.point_rates) {
    require(!batch.offered() || rate.bucket == "" || rate.bucket == batch.bucket ||
                rate.bucket == other_host_bucket,
            fmt::format("no request is charged to limits.buckets.{}; call it main, or name it in "
                        "batch.bucket",
                        rate.bucket.value_or("")));
  }
  for (std::size_t i = 0; batch.offered() && i < 2 && !config.lists[i].url.empty(); ++i) {
    const BatchedList& list = batch.lists[i];
    const std::string table = "batch." + config.table_of(static_cast<Direction>(i));
    require(!list.cut_at || (batch.shared_paging && !list.cut_pattern.empty()),
            table + ".cut_at needs cut_pattern, and batch.shared_paging");
    if (batch.reuses_list_request()) {
      require(!batch.separator.empty() && uses(config.lists[i].url, "{id}") &&
                  config.lists[i].body.empty() && config.node.subject == batch.items + "/0" &&
                  (batch.shared_paging || style_is(PagingStyle::none)),
              "[batch] needs a url. Without one it joins ids in the list's own url, which takes "
              "batch.separator, batch.shared_paging, and node.subject at the first of batch.items");
      continue;
    }
    require(list.items && !(batch.url + list.url).empty(),
            fmt::format("[{}] needs items, the pointer to the list within a node's part, and a url "
                        "if [batch] has none",
                        table));
    require(batch.shared_paging || list.next || list.more || !list.count.empty() ||
                style_is(PagingStyle::none),
            fmt::format("[{}] needs next, more or count, or else a first page would pass for a "
                        "whole list",
                        table));
    require(
        !batch.parameter.empty() || uses(batch.body, "\"{ids}\"") ||
            (uses(batch.body, "{nodes}") && !batch.each.empty()),
        "[batch] needs param, or a body with \"{ids}\", or a body with {nodes} and each, to say "
        "where the nodes go");
    require(
        batch.url.empty() || !list.url.empty() || config.lists[1].url.empty() || !list.ask.empty(),
        fmt::format("[{}] needs a url or ask, to tell it from the other list", table));
  }
  require(!batch.offered() || !batch.shared_paging ||
              style_is(PagingStyle::cursor, PagingStyle::continuation),
          "batch.shared_paging needs the paging.style cursor or continuation");
  require(!batch.offered() || !batch.goes_by_name() || config.node.names_are_typed(),
          "a [batch] by {name} needs node.name");

  const AuthStyle auth = config.auth.style;
  require(!config.auth.name.empty() || (auth != AuthStyle::header && auth != AuthStyle::query),
          "this auth.style needs auth.name, the header or query parameter that carries the token");
  require(auth != AuthStyle::none || (config.auth.variable.empty() && !config.auth.required) ||
              !config.auth.name.empty(),
          "[auth] does nothing without auth.style; set it to bearer, header, query or basic");
}

}  // namespace wormpath
