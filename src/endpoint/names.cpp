#include "endpoint/names.hpp"

#include <fmt/format.h>
#include <regex>

#include "graph/id_table.hpp"
#include "http/url.hpp"
#include "text/pasted.hpp"

namespace wormpath {
namespace {

std::regex compile(const std::string& pattern, const Url& base) {
  const auto literal = [](const std::string& text) {
    static const std::regex special(R"([.\[\]()+*?^$|{}\\])");
    return std::regex_replace(text, special, R"(\$&)");
  };
  return std::regex(replace_all(replace_all(pattern, "{host}", literal(base.host)), "{path}",
                                literal(base.target)),
                    std::regex::icase);
}

/// Returns the host if the text is a web address, with or without a scheme.
std::optional<std::string> host_of(const std::string& text) {
  static const std::regex address(R"(^(?:https?://([^/?#]+)|((?:[a-z0-9-]+\.)+[a-z]{2,})/))",
                                  std::regex::icase);
  std::smatch match;
  if (!std::regex_search(text, match, address)) return std::nullopt;
  const auto url = parse_url("http://" + match.str(match[1].matched ? 1 : 2));
  return url ? url->host : "";
}

/// Removes the labels "api", "www" and "m" from a host, so that all hosts of one site compare
/// equal.
std::string site_of(const std::string& host) {
  static const std::regex front_end(R"((^|\.)(?:www|api|m)\.(?=.*\.))");
  return std::regex_replace(host, front_end, "$1");
}

}  // namespace

struct NameParser::Patterns {
  std::optional<std::regex> id;
  std::optional<std::regex> valid;
  std::optional<std::regex> partial;
  std::vector<std::pair<std::regex, NameRewrite>> rewrites;
  std::vector<std::pair<std::regex, std::string>> refusals;
  bool checks_sites = false;
  std::optional<std::regex> sites;
};

NameParser::NameParser(const EndpointConfig& config, const Url& base)
    : patterns_(std::make_unique<Patterns>()),
      host_(base.host),
      names_may_hold_slashes_(config.node.subject && !config.node.name),
      has_handles_(!config.names.lookup_url.empty() || config.node.subject),
      ignore_case_(config.names.ignore_case) {
  const auto if_set = [&](const std::string& pattern) {
    return pattern.empty() ? std::nullopt : std::optional(compile(pattern, base));
  };
  patterns_->id = if_set(config.names.id_pattern);
  patterns_->valid = if_set(config.names.valid_pattern);
  patterns_->partial = if_set(config.node.partial_names);
  for (const NameRewrite& rewrite : config.names.rewrites) {
    patterns_->rewrites.emplace_back(compile(rewrite.pattern, base), rewrite);
  }
  for (const RefusedNameForm& refusal : config.names.refusals) {
    patterns_->refusals.emplace_back(compile(refusal.pattern, base), refusal.advice);
  }
  patterns_->checks_sites = !config.names.sites.empty();
  if (!is_other_server(base, config.names.sites_base_url))
    patterns_->sites = if_set(config.names.sites);
}

NameParser::~NameParser() = default;

TypedName NameParser::read(std::string_view typed) const {
  const std::string text(trim_blanks(typed));
  if (text.size() > max_id_bytes || valid_utf8_prefix(text) != text.size()) {
    return {TypedName::Kind::impossible};
  }
  const std::string plain = normalize_pasted_name(text);
  TypedName name = interpret(plain);
  if (plain == text) return name;
  const TypedName verbatim = interpret(text);
  if (verbatim.kind == name.kind && verbatim.text != name.text) name.verbatim = verbatim.text;
  return name.kind == TypedName::Kind::impossible ? verbatim : name;
}

bool NameParser::is_own_site(const std::string& host) const {
  return site_of(host) == site_of(host_) ||
         (patterns_->sites && std::regex_search(host, *patterns_->sites));
}

bool NameParser::is_on_other_site(const std::string& text) const {
  const auto host = patterns_->checks_sites ? host_of(text) : std::nullopt;
  return host && !is_own_site(*host);
}

TypedName NameParser::interpret(std::string text) const {
  const std::string original = text;
  const auto refuse = [&](std::string_view why) {
    return TypedName{TypedName::Kind::refused, fmt::format("{} {}", excerpt(original, 120), why)};
  };
  const bool forced_id = has_handles_ && text.starts_with("id:");
  bool marked_handle = text.starts_with('@');
  std::string notice;
  if (forced_id) {
    text.erase(0, 3);
  } else {
    bool rewritten_by_own_rule = false;
    for (const auto& [pattern, rewrite] : patterns_->rewrites) {
      if (!std::regex_search(text, pattern)) continue;
      rewritten_by_own_rule = rewritten_by_own_rule || rewrite.any_site;
      if (!rewrite.notice.empty()) notice = excerpt(original, 120) + " " + rewrite.notice + ".";
      text = std::regex_replace(text, pattern, rewrite.replacement);
      marked_handle = marked_handle || text.starts_with('@');
    }
    const bool has_scheme = original.find("://") != original.npos;
    const auto host = patterns_->checks_sites ? host_of(original) : std::nullopt;
    // Without a scheme, text such as "ASP.NET/Core" may be a page title. Where titles can hold
    // slashes, it counts as an address only if a rewrite has removed them.
    if (host && (has_scheme || text.find('/') == text.npos || !names_may_hold_slashes_) &&
        !rewritten_by_own_rule && !is_own_site(*host)) {
      return refuse(
          fmt::format("is an address on {}, and this API is at {}; choose that site's "
                      "API and base URL, or type the name alone",
                      *host, host_));
    }
    const bool is_still_an_address =
        patterns_->checks_sites &&
        (text.find("://") != text.npos ||
         (host && !names_may_hold_slashes_ && text.find('/') != text.npos));
    if (text != original && (has_scheme || (host && is_own_site(*host)))) {
      const bool in_query = original.find('+', original.find('?')) != original.npos;
      text = percent_decode(in_query ? replace_all(text, "+", " ") : text);
      if (valid_utf8_prefix(text) == text.size()) text = normalize_pasted_name(text);
    }
    for (const auto& [pattern, advice] : patterns_->refusals) {
      if (std::regex_search(text, pattern)) return refuse("cannot be looked up: " + advice);
    }
    if (is_still_an_address)
      return refuse("is not the address of a profile or page; type the name alone");
  }
  if (text.empty() || (patterns_->valid && !std::regex_search(text, *patterns_->valid))) {
    return {TypedName::Kind::impossible};
  }
  const bool is_id =
      forced_id || (!marked_handle && patterns_->id && std::regex_search(text, *patterns_->id));
  return {is_id || !has_handles_ ? TypedName::Kind::id : TypedName::Kind::handle,
          ignore_case_ && !is_id ? ascii_lowercase(text) : text, "", std::move(notice)};
}

std::string NameParser::fold_id(const std::string& id) const {
  if (!ids_ignore_case() || (patterns_->id && std::regex_search(id, *patterns_->id))) return id;
  return ascii_lowercase(id);
}

bool NameParser::is_partial(const std::string& name) const {
  return patterns_->partial && std::regex_search(name, *patterns_->partial);
}

bool is_other_server(const Url& base, const std::string& preset_base_url) {
  const auto preset = parse_url(preset_base_url);
  return preset && preset->host != base.host && !base.is_loopback();
}

std::string pattern_problem(const std::string& pattern) {
  try {
    compile(pattern, {.host = "host"});
    return "";
  } catch (const std::regex_error& error) {
    return error.what();
  }
}

}  // namespace wormpath
