// The dialect named `mock`. It uses the graph's ids, serves undirected lists, and pages with an
// opaque cursor.
#pragma once

#include <algorithm>

#include "mock_api/dialect.hpp"
#include "mock_api/text.hpp"

namespace wormpath::mock {

class Native : public Dialect {
 public:
  static constexpr Traits traits{
      .conventions = {.directed = false}, .renames = false, .retry_after = true};
  using Dialect::Dialect;

  Reply serve(const Request& request) const override {
    if (request.path == "/v1/nodes") return list_nodes(request);
    const auto node = match(request, "/v1/nodes/*/neighbors");
    if (!node) return error(404, "error", "no such route");
    const auto account = network_.by_handle(*node);
    if (!account) return error(404, "error", "no such node");
    if (network_.state(*account).failing) return failure();
    if (network_.state(*account).hidden) return error(403, "error", "hidden");

    const Cursors cursors(network_, *account, Direction::out);
    const std::string cursor = request.param("cursor");
    std::optional<Position> position;
    if (cursor.empty()) {
      position = 0;
    } else if (cursor.starts_with(cursor_mark)) {
      position = cursors.read(cursor.substr(cursor_mark.size()));
    }
    if (!position && !has(Quirk::silent_expiry)) return error(400, "error", "invalid cursor");

    // A page has 100 entries by default, and at most 1000.
    const std::uint64_t size = page_size(request.param("limit"), 100, 1000, options_);
    const Page page =
        position ? page_at(network_.list(*account, Direction::out), *position, size, options_)
                 : Page{};
    const auto item = [&](Account neighbor) { return quote(id(neighbor)); };
    const std::string next =
        page.next ? quote(std::string(cursor_mark) + cursors.write(*page.next)) : "null";
    return {.body = object({list_member("neighbors", page, item), member("next_cursor", next)})};
  }

 private:
  Reply list_nodes(const Request& request) const {
    List nodes{network_.directory()};
    std::erase_if(nodes.nodes, [&](Node node) { return network_.state(node).gone; });
    const auto number = std::max<std::uint64_t>(to_number(request.param("page")).value_or(1), 1);
    const Page page{
        numbered_page(nodes, number, page_size(request.param("limit"), 100, 1000, options_))};
    return {.body =
                object({member("nodes", array(page, [&](Account node) { return quote(id(node)); })),
                        member("total", std::to_string(nodes.size()))})};
  }

  // Cursors contain a plus sign, as base64 does, to expose a client that does not escape them.
  static constexpr std::string_view cursor_mark = "c+/";
};

}  // namespace wormpath::mock
