#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands.hpp"
#include "endpoint/pager.hpp"
#include "oracle/api/api_setup.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

/// Asks for a node's profile and the first two pages of each list, and explains every reply.
/// Nothing is stored: the configuration may well be wrong.
class Probe {
 public:
  explicit Probe(Run& run)
      : run_(run), endpoint_(run.api()->endpoint()), config_(endpoint_.config()) {}

  Exit examine(const TypedName& name) {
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
      if (exit_ == Exit::done && !config_.list(direction).url.empty())
        examine_list(node, direction);
    }
    if (exit_ == Exit::done && neighbor_) try_neighbor();
    if (exit_ == Exit::done) try_batch(node);
    if (exit_ == Exit::done) print("The configuration fits these replies.\n");
    return exit_;
  }

 private:
  void show(std::string_view heading, std::string_view text) {
    run_.console.clear_bar();
    print(fmt::format("{:<11}{}\n", heading, printable(endpoint_.credentials().conceal(text))));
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

  void problem(Exit exit, std::string_view text) {
    show("  Problem", text);
    exit_ = exit;
  }

  /// Empty, with the exit code set, if the run was stopped.
  std::optional<Reply> exchange(const Question& question) {
    Reply reply;
    const Stop stop = run_.api()->try_out(
        question,
        [this](const Request& request, const Response& response) {
          show_exchange(request, response);
        },
        reply);
    run_.note(stop);
    if (stop == Stop::none) return reply;
    exit_ = Exit::unfinished;
    return std::nullopt;
  }

  /// Empty, with the exit code set, unless the reply is good.
  std::optional<Reply> ask(const Question& question) {
    const std::optional<Reply> received = exchange(question);
    if (!received) return std::nullopt;
    const Reply& reply = *received;
    switch (reply.kind) {
      case Reply::Kind::good:
        if (reply.subject && question.cursor.empty()) show("  Node", describe(*reply.subject));
        return reply;
      case Reply::Kind::gone:
        problem(Exit::bad_input,
                "this means \"no such node\"; if it exists, check the url and base_url. " +
                    reply.problem);
        break;
      case Reply::Kind::hidden:
        problem(Exit::unfinished, "this list is hidden; probe another node. " + reply.problem);
        break;
      case Reply::Kind::config_mismatch: problem(Exit::bad_input, reply.problem); break;
      case Reply::Kind::rejected:
        problem(Exit::bad_input,
                fmt::format("{}; check {}, or add a rule for this reply", reply.problem,
                            question.cursor.empty() ? "the url" : "paging.param and paging.next"));
        break;
      case Reply::Kind::hidden_or_bad_key:
      case Reply::Kind::fatal:
        problem(
            Exit::api_failed,
            fmt::format(
                "{}; check [auth] and the token in {}, or add a rule if only this node is private",
                reply.problem, token_variables(config_)));
        break;
      default: problem(Exit::api_failed, reply.problem);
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
        problem(Exit::bad_input,
                fmt::format("node.name = \"{}\" finds no name in any item", *config_.node.name));
      }
      if (pager.pages() == 0 && !page.items.empty()) {
        if (seen.size() * 2 <= page.items.size()) {
          problem(Exit::bad_input,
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
      problem(Exit::bad_input, "page 0 has other items than page 1; set paging.first = 0");
    }
  }

  // The ids in a list must be the kind that the url takes.
  void try_neighbor() {
    const auto reply = exchange(page_of(*neighbor_, Direction::out));
    if (reply && !config_.node.gone_are_listed &&
        (reply->kind == Reply::Kind::gone || reply->kind == Reply::Kind::rejected)) {
      problem(Exit::bad_input, fmt::format("the neighbor {} has no list; unless it was deleted, "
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
          Exit::bad_input,
          fmt::format(
              "nothing at batch.items = \"{}\" fits this node; check the pointers in [batch]. {}",
              batch.items, reply->problem));
    }
  }

  void explain_paging(const Reply& reply, Pager::State state, const Pager& pager) {
    if (!reply.page.paging_error.empty()) return problem(Exit::bad_input, reply.page.paging_error);
    if (state == Pager::State::stuck) {
      return problem(Exit::bad_input,
                     "this page brought nothing new: the server may be ignoring paging.param");
    }
    const std::string total =
        reply.page.total ? fmt::format(" (the server counts {} in all)", *reply.page.total) : "";
    if (state == Pager::State::more)
      return show("  Paging", "more follows, at " + excerpt(pager.cursor()) + total);
    show("  Paging", "this is the last page" + total);
    if (!reply.page.paging_advice.empty()) problem(Exit::bad_input, reply.page.paging_advice);
  }

  Run& run_;
  const Endpoint& endpoint_;
  const EndpointConfig& config_;
  std::optional<Profile> neighbor_;
  Exit exit_ = Exit::done;
};

}  // namespace

Exit probe_command(Run& run) {
  if (run.settings.api.empty())
    throw Error(ErrorKind::usage, "probe tries an API's configuration; name one with --api");
  run.open();
  const TypedName name = run.api()->endpoint().names().read(run.settings.node);
  if (name.kind == TypedName::Kind::refused) throw Error(ErrorKind::usage, name.text);
  if (name.kind == TypedName::Kind::impossible) {
    throw Error(ErrorKind::usage,
                fmt::format("{} cannot be a name on this API; see names.valid_pattern",
                            excerpt(run.settings.node)));
  }
  return Probe(run).examine(name);
}

}  // namespace wormpath::cli
