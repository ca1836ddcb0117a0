#include "web/views/status_json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "web/questions/question.hpp"
#include "web/uploads.hpp"
#include "web/views/next_steps.hpp"
#include "wormpath/text.hpp"

namespace wormpath::web {
namespace {

std::string quota_text(const Remaining& remaining) {
  if (!remaining.quota) return "";
  const auto tightest =
      std::ranges::find(remaining.quotas, *remaining.quota, &StatusResult::Quota::left);
  const bool is_configured = tightest != remaining.quotas.end() && !tightest->rate.empty();
  return fmt::format("{} left of {}", counted(*remaining.quota, "request"),
                     is_configured ? "the limit " + tightest->rate : "the service's limit");
}

std::string edges_label(Edges edges, const ServiceTerms& terms) {
  if (edges == Edges::mutual) return fmt::format("Mutual {}s", terms.link);
  return edges == Edges::either ? "Either direction" : "One way, forwards";
}

}  // namespace

Json allowance_json(const Remaining& remaining) {
  return {{"requests", remaining.spent},
          {"budget_left", or_null(remaining.budget)},
          {"quota_left", or_null(remaining.quota)},
          {"quota_text", quota_text(remaining)},
          {"wait_seconds", std::chrono::ceil<std::chrono::seconds>(remaining.wait).count()}};
}

Json status_json(const SourceAbilities& source, const std::string& graph_name) {
  const Circumstances& how = source.circumstances;
  const bool is_graph = !graph_name.empty();
  Json choices = Json::array();
  for (const Edges edges : source.edges)
    choices.push_back({{"value", word_for(edges)}, {"label", edges_label(edges, how.terms)}});
  const std::string name = is_graph ? graph_name : how.terms.service;
  return {
      {"version", WORMPATH_VERSION},
      {"source", name},
      {"kind", is_graph ? "graph" : "api"},
      {"offline", how.traits.offline},
      {"modelled", is_graph},
      {"edges", how.reading ? Json(word_for(*how.reading)) : Json()},
      {"edge_choices", choices},
      {"can_search", source.searches_names},
      {"can_study_everyone", is_graph || source.draws_accounts},
      {"everyone", is_graph ? "everyone in " + name
                            : fmt::format("{}s drawn at random from {}", how.terms.member, name)},
      {"member", how.terms.member},
      {"link", how.terms.link},
      {"default_cap", is_graph ? Json() : Json(default_cap)},
      {"limits",
       {{"upload_bytes", max_upload_bytes},
        {"body_bytes", max_json_bytes},
        {"names", max_uploaded_names},
        {"avoid", max_avoided}}}};
}

}  // namespace wormpath::web
