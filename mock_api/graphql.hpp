// Parses GraphQL queries for the github dialect. It supports neither fragments nor directives.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace wormpath::mock {

struct Field {
  std::string alias;  ///< It equals `name` if the query gives no alias.
  std::string name;
  std::map<std::string, std::string> arguments;  ///< Null arguments are left out.
  std::vector<Field> selection;
};

/// Returns the fields of the query in a request's JSON body, with the variables substituted.
/// Returns nothing if the body is malformed.
std::optional<std::vector<Field>> parse_graphql(const std::string& body);

}  // namespace wormpath::mock
