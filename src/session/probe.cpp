#include "session/probe.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "endpoint/pager.hpp"
#include "oracle/api/api_setup.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// Asks for a node's profile and the first two pages of each list, and explains every reply.
/// Nothing is stored: the configuration may well be wrong.
class Probe {
 public:
  Probe(Call& call, HttpOracle& api, std::function<void(ProbeLine)> add_line)
      : call_(call),
        api_(api),
        endpoint_(api.endpoint()),
        config_(endpoint_.config()),
        add_line_(std::move(add_line)) {}

  Outcome examine(const TypedName& name) {
    Profile node;
    (name.kind == TypedName::Kind::handle ? node.name : node.id) = name.text;
    if (node.id.empty() || endpoint_.lists_go_by_name()) {
      if (!endpoint_.can_look_up(node)) {
        node.id = name.text;
      } else if (const auto reply = ask({Question::Kind::lookup, node})) {
        node = *reply->subject;
      }
    }
    for (const Direction direction : {Direction::out, Direction::in}) {
      if (outcome_ == Outcome::done && !config_.list(direction).url.empty())
        examine_list(node, direction);
    }
    if (outcome_ == Outcome::done && neighbor_) try_neighbor();
    if (outcome_ == Outcome::done) try_batch(node);
    return outcome_;
  }

 private:
  void show(std::string_view heading, std::string_view text) {
    add_line_({std::string(heading), endpoint_.credentials().conceal(text)});
  }

  void show_exchange(const Request& request, const Response& response) {
    show(request.method(), request.url);
    if (!request.body.empty()) show("  Body", request.body);
    if (response.fault != TransportFault::none) return show("  Failed", response.fault_text);
    show("  Reply",
         fmt::format("HTTP {}, {}", response.status, counted(response.body.size(), "byte")));
    for (const auto& [name, value] : response.headers.fields()) {
      if (name.find("limit") != name.npos || name == "retry-after")
        show("  Header", fmt::format("{}: {}", name, value));
    }
    for (const AnnouncedLimit& limit :
         read_limit_headers(response.headers, system_clock().wall()).limits) {
      show("  Limit",
           fmt::format("{} left for the next {}", counted(limit.remaining, "request"),
                       readable_time(std::chrono::duration<double>(limit.reset_in).count())));
    }
  }

  void problem(Outcome outcome, std::string_view text) {
    show("  Problem", call_.notifier.respell(text));
    outcome_ = outcome;
  }

  /// Asks one question and shows every attempt. If the call is stopped, this sets the outcome and
  /// returns nothing.
  std::optional<Reply> exchange(const Question& question) {
    Reply reply;
    const Stop stop = api_.try_out(
        question,
        [this](const Request& request, const Response& response) {
          show_exchange(request, response);
        },
        reply);
    call_.note_stop(stop);
    if (stop == Stop::none) return reply;
    outcome_ = Outcome::unfinished;
    return std::nullopt;
  }

  /// Returns the reply to a question if it is good. Otherwise this shows the problem, sets the
  /// outcome and returns nothing.
  std::optional<Reply> ask(const Question& question) {
    const std::optional<Reply> received = exchange(question);
    if (!received) return std::nullopt;
    const Reply& reply = *received;
    switch (reply.kind) {
      case Reply::Kind::good:
        if (reply.subject && question.cursor.empty()) show("  Node", describe(*reply.subject));
        return reply;
      case Reply::Kind::gone:
        problem(Outcome::bad_input,
                "this means \"no such node\"; if it exists, check the url and base_url. " +
                    reply.problem);
        break;
      case Reply::Kind::hidden:
        problem(Outcome::unfinished, "this list is hidden; probe another node. " + reply.problem);
        break;
      case Reply::Kind::config_mismatch: problem(Outcome::bad_input, reply.problem); break;
      case Reply::Kind::rejected:
        problem(Outcome::bad_input,
                fmt::format("{}; check {}, or add a rule for this reply", reply.problem,
                            question.cursor.empty() ? "the url" : "paging.param and paging.next"));
        break;
      case Reply::Kind::hidden_or_bad_key:
      case Reply::Kind::fatal:
        problem(
            Outcome::api_failed,
            fmt::format(
                "{}; check [auth] and the token in {}, or add a rule if only this node is private",
                reply.problem, token_variables(config_)));
        break;
      default: problem(Outcome::api_failed, reply.problem);
    }
    return std::nullopt;
  }

  Question page_of(const Profile& node, Direction direction, const std::string& cursor = "") const {
    return {.node = node,
            .direction = direction,
            .cursor = cursor,
            .by_name = endpoint_.lists_go_by_name()};
  }

  static std::string describe(const Profile& node) {
    std::string text = node.name.empty() ? node.id : fmt::format("{} (id {})", node.name, node.id);
    if (node.counts[0]) text += fmt::format(", count {}", *node.counts[0]);
    return node.counts[1] ? fmt::format("{} out and {} in", text, *node.counts[1]) : text;
  }

  void examine_list(const Profile& node, Direction direction) {
    Pager pager(config_.paging);
    std::unordered_set<std::string> seen;
    for (Pager::State state = Pager::State::more;
         state == Pager::State::more && pager.pages() < 2;) {
      const auto reply = ask(page_of(node, direction, pager.cursor()));
      if (!reply) return;
      const Page& page = reply->page;
      const std::size_t before = seen.size();
      for (const Profile& item : page.items) seen.insert(item.id);
      show("  Items",
           fmt::format("{} at {}.items = \"{}\"{}", page.items.size(), config_.table_of(direction),
                       config_.list(direction).items,
                       page.items.empty() ? "" : "; the first is " + describe(page.items.front())));
      if (config_.node.names_are_typed() && !page.items.empty() &&
          std::ranges::all_of(page.items, &std::string::empty, &Profile::name)) {
        problem(Outcome::bad_input,
                fmt::format("node.name = \"{}\" finds no name in any item", *config_.node.name));
      }
      if (pager.pages() == 0 && !page.items.empty()) {
        if (seen.size() * 2 <= page.items.size()) {
          problem(Outcome::bad_input,
                  fmt::format("node.id = \"{}\" is the same for many items, so it is not their id",
                              config_.node.id));
        }
        if (!neighbor_) neighbor_ = page.items.front();
      }
      if (pager.pages() == 0) check_first_page(node, direction, page);
      state = pager.advance(
          {page.items.size(), seen.size() - before, page.next, page.total, page.more});
      explain_paging(*reply, state, pager);
    }
  }

  // A server that counts from zero would have the first page of every list skipped, unnoticed.
  void check_first_page(const Profile& node, Direction direction, const Page& first) {
    if (config_.paging.style != PagingStyle::page || config_.paging.first_number() != 1) return;
    const Reply zeroth = exchange(page_of(node, direction, "0")).value_or(Reply{});
    const auto& items = zeroth.page.items;
    if (!items.empty() && (first.items.empty() || items.front().id != first.items.front().id)) {
      problem(Outcome::bad_input, "page 0 has other items than page 1; set paging.first = 0");
    }
  }

  // The ids in a list must be the kind that the url takes.
  void try_neighbor() {
    const auto reply = exchange(page_of(*neighbor_, Direction::out));
    if (reply && !config_.node.gone_are_listed &&
        (reply->kind == Reply::Kind::gone || reply->kind == Reply::Kind::rejected)) {
      problem(Outcome::bad_input, fmt::format("the neighbor {} has no list; unless it was deleted, "
                                              "node.id = \"{}\" is not the id that the url takes",
                                              excerpt(neighbor_->id), config_.node.id));
    }
  }

  void try_batch(const Profile& node) {
    const ListBatchConfig& batch = config_.batch;
    if (!batch.offered()) return;
    if (batch.needs_token && !endpoint_.credentials().present())
      return show("Batch", "not tried, since it needs a token in " + token_variables(config_));
    const auto reply = exchange({.kind = Question::Kind::batched, .node = node});
    if (!reply) return;
    if (reply->kind == Reply::Kind::good || reply->kind == Reply::Kind::not_reached) {
      show("  Batch", fmt::format("{} for this node; a request takes up to {} nodes",
                                  counted(reply->page.items.size(), "item"), batch.most));
    } else if (reply->status != 200) {
      show("  Batch", "the server does not take it, so lists will be fetched one by one");
    } else {
      problem(
          Outcome::bad_input,
          fmt::format(
              "nothing at batch.items = \"{}\" fits this node; check the pointers in [batch]. {}",
              batch.items, reply->problem));
    }
  }

  void explain_paging(const Reply& reply, Pager::State state, const Pager& pager) {
    if (!reply.page.paging_error.empty())
      return problem(Outcome::bad_input, reply.page.paging_error);
    if (state == Pager::State::stuck) {
      return problem(Outcome::bad_input,
                     "this page brought nothing new: the server may be ignoring paging.param");
    }
    const std::string total =
        reply.page.total ? fmt::format(" (the server counts {} in all)", *reply.page.total) : "";
    if (state == Pager::State::more)
      return show("  Paging", "more follows, at " + excerpt(pager.cursor()) + total);
    show("  Paging", "this is the last page" + total);
    if (!reply.page.paging_advice.empty()) problem(Outcome::bad_input, reply.page.paging_advice);
  }

  Call& call_;
  HttpOracle& api_;
  const Endpoint& endpoint_;
  const EndpointConfig& config_;
  std::function<void(ProbeLine)> add_line_;
  std::optional<Profile> neighbor_;  ///< The first item of the first list, to be tried in turn.
  Outcome outcome_ = Outcome::done;
};

}  // namespace

void probe_api(Call& call, const std::string& name, const ProbeCall& options, ProbeResult& result) {
  if (!std::holds_alternative<ApiOptions>(call.session.options.source))
    throw Error(ErrorKind::usage, "probe tries an API's configuration; name one with $(api)");
  HttpOracle& api = *call.source().api();
  const TypedName typed = api.endpoint().names().read(name);
  if (typed.kind == TypedName::Kind::refused)
    throw Error(ErrorKind::usage, call.notifier.respell(typed.text));
  if (typed.kind == TypedName::Kind::impossible) {
    throw Error(
        ErrorKind::usage,
        fmt::format("{} cannot be a name on this API; see names.valid_pattern", excerpt(name)));
  }
  Probe probe(call, api, [&](ProbeLine line) {
    if (options.on_line) options.on_line(line);
    result.lines.push_back(std::move(line));
  });
  call.set_outcome(probe.examine(typed));
}

}  // namespace wormpath
