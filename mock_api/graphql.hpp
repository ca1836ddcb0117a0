// As much of GraphQL as a query without fragments or directives needs.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace wormpath::mock {

struct Field {
  std::string alias;  ///< Its name, if it has none.
  std::string name;
  std::map<std::string, std::string> arguments;  ///< Strings and numbers; null ones are left out.
  std::vector<Field> selection;
};

/// The fields of the query in a request's JSON body, with its variables put in. Empty if it is
/// malformed.
std::optional<std::vector<Field>> parse_graphql(const std::string& body);

}  // namespace wormpath::mock
