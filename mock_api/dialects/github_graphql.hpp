// Imitates GitHub's GraphQL for the github dialect. A query names users under aliases, and asks for
// pages of each user's two lists.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <string>
#include <vector>

#include "mock_api/graphql.hpp"
#include "mock_api/message.hpp"
#include "mock_api/paging.hpp"
#include "mock_api/text.hpp"

namespace wormpath::mock {

/// Answers one query.
class GitHubQuery {
 public:
  GitHubQuery(const Network& network, const Options& options, std::uint64_t first_id)
      : network_(network), options_(options), first_id_(first_id) {}

  Reply answer(const std::string& body) {
    const auto fields = parse_graphql(body);
    if (!fields) return {.body = R"({"errors":[{"message":"Parse error"}]})"};
    const auto users = static_cast<std::size_t>(std::ranges::count(*fields, "user", &Field::name));
    if (options_.batch_cap > 0 && users > options_.batch_cap &&
        options_.quirks.contains(Quirk::slow_batches))
      return {502,
              {},
              R"({"data":null,"errors":[{"message":"This may be the result of a timeout."}]})"};
    const std::string data = select(*fields, [&](const Field& field) -> std::string {
      alias_ = field.alias;
      if (field.name == "user") return find_user(field);
      if (field.name != "rateLimit") return unknown(field);
      return fmt::format(R"({{"cost":{}}})", std::max<std::size_t>(1, (2 * users + 50) / 100));
    });
    if (!invalid_.empty())
      return {.body = fmt::format(R"({{"errors":[{{"message":{}}}]}})", quote(invalid_))};
    if (errors_.empty()) return {.body = fmt::format(R"({{"data":{}}})", data)};
    return {.body = fmt::format(R"({{"data":{},"errors":[{}]}})", data, fmt::join(errors_, ","))};
  }

 private:
  template <class Resolve>
  static std::string select(const std::vector<Field>& fields, const Resolve& resolve) {
    std::string json = "{";
    for (const Field& field : fields)
      json.append(json.size() > 1 ? "," : "")
          .append(quote(field.alias))
          .append(":")
          .append(resolve(field));
    return json + "}";
  }

  static std::string argument(const Field& field, const std::string& name) {
    const auto found = field.arguments.find(name);
    return found == field.arguments.end() ? "" : found->second;
  }

  std::string fail(std::string_view type) {
    errors_.push_back(
        fmt::format(R"({{"type":"{0}","path":[{1}],"message":"{0}"}})", type, quote(alias_)));
    return "null";
  }

  std::string unknown(const Field& field) {
    invalid_ = fmt::format("Field '{}' doesn't exist", field.name);
    return "null";
  }

  std::string find_user(const Field& field) {
    if (options_.batch_cap > 0 && ++users_ > options_.batch_cap)
      return fail("RESOURCE_LIMITS_EXCEEDED");
    const auto account = network_.by_handle(argument(field, "login"));
    // A bystander is an organization, which the field `user` does not find.
    if (!account || network_.state(*account).bystander) return fail("NOT_FOUND");
    return network_.state(*account).failing ? fail("INTERNAL") : user(field, *account);
  }

  std::string user(const Field& parent, Account account) {
    return select(parent.selection, [&](const Field& field) {
      if (field.name == "databaseId") return std::to_string(first_id_ + network_.serial(account));
      if (field.name == "login") return quote(network_.handle(account));
      if (field.name != "following" && field.name != "followers") return unknown(field);
      return connection(field, account, field.name == "following" ? Direction::out : Direction::in);
    });
  }

  // The entries of a connection have the type User, so organizations are left out.
  std::string connection(const Field& parent, Account account, Direction direction) {
    const bool hidden = network_.state(account).hidden;
    List list = hidden ? List{} : network_.list(account, direction);
    const std::size_t organizations =
        std::erase_if(list.nodes, [&](Node node) { return network_.state(node).bystander; });
    const Cursors cursors(network_, account, direction);
    const std::string after = argument(parent, "after");
    const auto position = after.empty() ? std::optional<Position>(0) : cursors.read(after);
    if (!position) return fail("INVALID_CURSOR_ARGUMENTS");
    if (to_number(argument(parent, "first")).value_or(101) > 100)
      return fail("EXCESSIVE_PAGINATION");
    const Page page = page_at(list, *position,
                              page_size(argument(parent, "first"), 100, 100, options_), options_);
    return select(parent.selection, [&](const Field& field) {
      if (field.name == "totalCount")
        return std::to_string(hidden ? 0 : network_.count(account, direction) - organizations);
      if (field.name == "pageInfo") {
        return fmt::format(R"({{"hasNextPage":{},"endCursor":{}}})", page.next.has_value(),
                           list.size() == 0 && !page.next
                               ? "null"
                               : quote(cursors.write(page.next.value_or(2 * list.size()))));
      }
      if (field.name != "nodes") return unknown(field);
      std::vector<std::string> nodes;
      nodes.reserve(page.accounts.size());
      for (const Account other : page.accounts) nodes.push_back(user(field, other));
      return fmt::format("[{}]", fmt::join(nodes, ","));
    });
  }

  const Network& network_;
  const Options& options_;
  std::uint64_t first_id_;
  std::string alias_;  ///< The alias of the user that is being answered.
  std::size_t users_ = 0;
  std::vector<std::string> errors_;
  std::string invalid_;
};

}  // namespace wormpath::mock
