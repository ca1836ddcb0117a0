// Imitates MediaWiki's API, which names wiki pages by title, continues a long list through a
// continuation object, and sends errors with status 200.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <map>

#include "mock_api/dialect.hpp"
#include "mock_api/text.hpp"

namespace wormpath::mock {

class MediaWiki : public Dialect {
 public:
  /// The graph's node 7 has the title "Page 7".
  static constexpr Traits traits{.conventions = {.prefix = "Page ", .titles = true},
                                 .retry_after = true};
  using Dialect::Dialect;

  std::optional<Reply> check_access(const Request& request) const override {
    if (has_token(request, {"bearer"})) return std::nullopt;
    return refuse("readapidenied", "You need read permission to use this module.");
  }

  Reply over_limit(const Request& /*request*/) const override {
    return html(429, "Too Many Requests");
  }

  /// MediaWiki reports database lag only to a client that sends a lower `maxlag`.
  std::optional<Reply> overload(const Request& request) const override {
    if (to_number(request.param("maxlag")).value_or(7) >= 7) return std::nullopt;
    return Reply{
        200,
        {{"X-Database-Lag", "7"}, {"MediaWiki-API-Error", "maxlag"}},
        R"({"error":{"code":"maxlag","info":"Waiting for db: 7 seconds lagged.","lag":7}})"};
  }

  Reply serve(const Request& request) const override {
    if (request.path != "/w/api.php" && request.path != "/api.php") return html(404, "Not Found");
    if (request.param("format") != "json") return html(200, "MediaWiki API result");
    if (request.param("action") != "query") {
      return refuse("badvalue", R"(Unrecognized value for parameter "action".)");
    }
    const bool modern = request.param("formatversion") == "2";
    const std::string complete = member("batchcomplete", modern ? "true" : R"("")");
    if (request.param("generator") == "prefixsearch") return prefix_search(request, complete);
    if (request.param("list") == "random") return random_pages(request, complete);
    if (request.param("titles").empty()) return {.body = object({complete})};
    const std::vector<std::string> titles = split(request.param("titles"), '|');
    if (titles.size() > 50) return refuse("toomanyvalues", "The limit for titles is 50.");

    Query query{.modern = modern, .follow_redirects = request.has_param("redirects")};
    for (const std::string& title : titles) resolve(title, query);
    for (const std::string& prop : split(request.param("prop"), '|')) {
      if (prop != "links" && prop != "linkshere") continue;
      const Direction direction = prop == "links" ? Direction::out : Direction::in;
      if (auto refusal = add_links(request, direction, query)) return std::move(*refusal);
    }
    const std::string progress =
        query.continuation.empty()
            ? complete
            : member("continue", object({join(query.continuation), R"("continue":"||")"}));
    return {.body = object({progress, member("query", render(query))})};
  }

 private:
  struct Entry {
    std::string title;
    std::optional<Account> account;
    bool redirect = false;  // Whether `title` is a former title of `account`.
    std::vector<std::string> members;
  };

  struct Query {
    bool modern = false;  // Whether the request has formatversion=2.
    bool follow_redirects = false;
    std::vector<Entry> pages;
    std::vector<std::string> normalized;
    std::vector<std::string> redirects;
    std::vector<std::string> continuation;

    std::string flag(std::string_view name) const {
      return member(name, modern ? "true" : R"("")");
    }
  };

  static Reply refuse(const std::string& code, std::string_view info) {
    return {200,
            {{"MediaWiki-API-Error", code}},
            fmt::format(R"({{"error":{{"code":"{}","info":{}}}}})", code, quote(info))};
  }

  /// The pages come by their ids and not by rank, and a reply without a hit has no `query`.
  Reply prefix_search(const Request& request, const std::string& complete) const {
    std::map<std::uint64_t, std::string> by_id;
    for (const Account hit : network_.search(normalize(request.param("gpssearch")),
                                             to_number(request.param("gpslimit")).value_or(10))) {
      by_id.emplace(page_id(hit), fmt::format(R"({{"pageid":{},"ns":0,"title":{},"index":{}}})",
                                              page_id(hit), quote(name(hit)), by_id.size() + 1));
    }
    std::vector<std::string> pages;
    pages.reserve(by_id.size());
    for (const auto& [id, page] : by_id) pages.push_back(page);
    const std::string query = object({member("pages", '[' + join(pages) + ']')});
    return {.body = object({complete, pages.empty() ? "" : member("query", query)})};
  }

  /// Returns different articles at random, which are others in every request.
  Reply random_pages(const Request& request, const std::string& complete) const {
    std::vector<Node> articles = network_.directory();
    std::erase_if(articles, [&](Node node) {
      const State state = network_.state(node);
      return state.gone || state.hidden || state.redirect;
    });
    const std::uint64_t size = page_size(request.param("rnlimit"), 1, 500, options_);
    std::uint64_t bits = scramble(scramble(options_.random_seed) + random_requests_++);
    std::vector<std::string> pages;
    for (std::size_t i = 0; i < articles.size() && i < size; ++i) {
      bits = scramble(bits + 1);
      std::swap(articles[i], articles[i + bits % (articles.size() - i)]);
      pages.push_back(fmt::format(R"({{"id":{},"ns":0,"title":{}}})", page_id(articles[i]),
                                  quote(name(articles[i]))));
    }
    return {.body = object({complete,
                            articles.size() > size
                                ? R"("continue":{"rncontinue":"0.5|0.5|1|0","continue":"-||"})"
                                : "",
                            member("query", object({member("random", '[' + join(pages) + ']')}))})};
  }

  static std::string normalize(std::string_view title) {
    std::vector<std::string> words = split(as_title(std::string(title)), ' ');
    return as_title(join(words, " "));
  }

  std::uint64_t page_id(Account account) const { return network_.serial(account) + 1; }

  /// The redirect that a renamed page leaves behind is a page with an id of its own.
  std::uint64_t page_id(const Entry& entry, Account account) const {
    return page_id(account) + (entry.redirect ? 10'000'000'000 : 0);
  }

  std::optional<Account> redirect_target(Account account) const {
    if (!network_.state(account).redirect) return std::nullopt;
    const List links = network_.list(account, Direction::out, GoneAccounts::include);
    return links.size() > 0 ? std::optional(links[0]) : std::nullopt;
  }

  void resolve(const std::string& asked, Query& query) const {
    const auto change = [](const std::string& from, const std::string& to) {
      return object({member("from", quote(from)), member("to", quote(to))});
    };
    Entry entry{normalize(asked.substr(0, asked.find('#')))};
    if (entry.title.empty() || entry.title.find_first_of("<>[]{}") != std::string::npos) {
      query.pages.push_back(
          {.title = asked,
           .members = {member("title", quote(asked)),
                       R"("invalidreason":"The page title is invalid.")", query.flag("invalid")}});
      return;
    }
    if (entry.title != asked) query.normalized.push_back(change(asked, entry.title));

    entry.account = network_.by_handle(entry.title);
    if (!entry.account) {  // A renamed page leaves a redirect behind.
      entry.account = network_.by_former_handle(entry.title);
      entry.redirect = entry.account && !query.follow_redirects;
      if (entry.account && query.follow_redirects) {
        query.redirects.push_back(change(entry.title, name(*entry.account)));
        entry.title = name(*entry.account);
      }
    }
    for (int hops = 0; query.follow_redirects && entry.account && hops < 8; ++hops) {
      const auto target = redirect_target(*entry.account);
      if (!target) break;
      query.redirects.push_back(change(entry.title, name(*target)));
      entry.title = name(*target);
      entry.account = network_.by_handle(entry.title);
    }
    if (entry.account && network_.state(*entry.account).hidden) entry.account.reset();
    for (const Entry& earlier : query.pages) {
      if (earlier.title == entry.title) return;
    }
    entry.members = {
        entry.account ? member("pageid", std::to_string(page_id(entry, *entry.account))) : "",
        R"("ns":0)", member("title", quote(entry.title)),
        entry.account ? "" : query.flag("missing")};
    query.pages.push_back(std::move(entry));
  }

  /// A link to a deleted page stays, as a red link, but the links from a deleted page disappear.
  List links_of(const Entry& entry, Account account, Direction direction) const {
    const bool out = direction == Direction::out;
    if (!entry.redirect)
      return network_.list(account, direction, out ? GoneAccounts::include : GoneAccounts::omit);
    return out ? List{{static_cast<Node>(account)}} : List{};
  }

  /// Returns the query's existing pages with their sort keys, in the order in which MediaWiki lists
  /// their links: by page id for `links`, and by title for `linkshere`.
  std::vector<std::pair<std::string, Entry*>> pages_in_order(Query& query,
                                                             Direction direction) const {
    const bool out = direction == Direction::out;
    std::vector<std::pair<std::string, Entry*>> ordered;
    for (Entry& entry : query.pages) {
      if (!entry.account) continue;
      std::string key = out ? std::to_string(page_id(entry, *entry.account)) : entry.title;
      std::ranges::replace(key, ' ', '_');
      ordered.emplace_back(std::move(key), &entry);
    }
    std::ranges::sort(ordered, {}, [&](const auto& page) {
      return std::pair(out ? page.first.size() : 0, page.first);
    });
    return ordered;
  }

  /// Adds links to the query's pages until the limit, which they all share, is used up. Returns an
  /// error reply if the request cannot be answered.
  std::optional<Reply> add_links(const Request& request, Direction direction, Query& query) const {
    const bool out = direction == Direction::out;
    const std::string prefix = out ? "pl" : "lh";
    const std::string limit = request.param(prefix + "limit");
    // A reply has 10 links by default, and at most 500.
    std::uint64_t room = page_size(limit == "max" ? "500" : limit, 10, 500, options_);
    const std::vector<std::string> resume = split(request.param(prefix + "continue"), '|');
    bool resuming = request.has_param(prefix + "continue");
    const auto item = [&](Account other) {
      const std::string title = quote(name(other));
      if (out) return fmt::format(R"({{"ns":0,"title":{}}})", title);
      return fmt::format(
          R"({{"pageid":{},"ns":0,"title":{}{}}})", page_id(other), title,
          query.modern ? fmt::format(R"(,"redirect":{})", redirect_target(other).has_value()) : "");
    };

    const std::vector<std::string> only = split(request.param("pltitles"), '|');
    if (only.size() > 50) return refuse("toomanyvalues", "The limit for pltitles is 50.");
    const auto ordered = pages_in_order(query, direction);
    // A token for `linkshere` leaves out the title if there is only one.
    const bool names_page = out || query.pages.size() > 1;
    for (const auto& [key, page_entry] : ordered) {
      Entry& entry = *page_entry;
      const Account account = *entry.account;
      if (network_.state(account).failing) return failure();
      const Cursors cursors(network_, account, direction);
      Position position = 0;
      if (resuming) {
        if (names_page ? resume.front() != key : resume.size() != 1) continue;
        const auto saved = cursors.read(resume.back());
        if (!saved || request.param("continue") != "||") break;
        position = *saved;
        resuming = false;
      }
      List links = links_of(entry, account, direction);
      if (out && request.has_param("pltitles"))
        std::erase_if(links.nodes,
                      [&](Node node) { return std::ranges::count(only, name(node)) == 0; });
      const Page page = page_at(links, position, room, options_);
      room -= page.accounts.size();
      if (!page.accounts.empty() || (is_empty_end(page) && has(Quirk::null_list))) {
        entry.members.push_back(member(out ? "links" : "linkshere", array(page, item)));
      }
      if (page.next) {
        const std::string value =
            (names_page ? key + (out ? "|0|" : "|") : "") + cursors.write(*page.next);
        query.continuation.push_back(member(prefix + "continue", quote(value)));
        break;
      }
    }
    if (!resuming || has(Quirk::silent_expiry)) return std::nullopt;
    return refuse("badcontinue", "Invalid continue param. Pass back the original values.");
  }

  /// Before formatversion=2, pages are keyed by their ids, and missing ones by -1, -2 and so on.
  std::string render(const Query& query) const {
    std::vector<std::string> pages;
    int missing = 0;
    for (const Entry& entry : query.pages) {
      const std::string key = entry.account ? std::to_string(page_id(entry, *entry.account))
                                            : std::to_string(--missing);
      pages.push_back(query.modern ? object(entry.members) : member(key, object(entry.members)));
    }
    const auto listed = [](std::string_view key, const std::vector<std::string>& items) {
      return items.empty() ? "" : member(key, '[' + join(items) + ']');
    };
    return object({listed("normalized", query.normalized), listed("redirects", query.redirects),
                   query.modern ? listed("pages", pages) : member("pages", object(pages))});
  }

  mutable std::atomic<std::uint64_t> random_requests_{0};
};

}  // namespace wormpath::mock
