#include "mock_api/graphql.hpp"

#include <cctype>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <string_view>

namespace wormpath::mock {
namespace {

class QueryParser {
 public:
  QueryParser(std::string_view query, const nlohmann::json& variables)
      : rest_(query.substr(std::min(query.find('{'), query.size()))), variables_(variables) {}

  std::vector<Field> selection(int depth) {
    if (depth > 16 || !take('{')) throw std::invalid_argument("no selection");
    std::vector<Field> fields;
    while (!take('}')) {
      Field& field = fields.emplace_back();
      field.name = field.alias = word();
      if (take(':')) field.name = word();
      for (const bool any = take('('); any && !take(')');) {
        const std::string name = word();
        if (!take(':')) throw std::invalid_argument("no value");
        const nlohmann::json given = value();
        if (!given.is_null())
          field.arguments[name] = given.is_string() ? given.get<std::string>() : given.dump();
      }
      if (peek() == '{') field.selection = selection(depth + 1);
    }
    return fields;
  }

 private:
  char peek() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" ,\t\r\n"), rest_.size()));
    return rest_.empty() ? '\0' : rest_.front();
  }

  bool take(char wanted) {
    if (peek() != wanted) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string cut(std::size_t size) {
    if (size == 0 || size > rest_.size()) throw std::invalid_argument("cut off");
    std::string text(rest_.substr(0, size));
    rest_.remove_prefix(size);
    return text;
  }

  std::string word() {
    peek();
    std::size_t size = 0;
    while (size < rest_.size() &&
           (std::isalnum(static_cast<unsigned char>(rest_[size])) != 0 || rest_[size] == '_'))
      ++size;
    return cut(size);
  }

  nlohmann::json value() {
    if (take('$')) return variables_.value(word(), nlohmann::json());
    if (peek() != '"') return nlohmann::json::parse(word());
    std::size_t end = 1;
    while (end < rest_.size() && rest_[end] != '"') end += rest_[end] == '\\' ? 2 : 1;
    return nlohmann::json::parse(cut(end + 1));
  }

  std::string_view rest_;
  const nlohmann::json& variables_;
};

}  // namespace

std::optional<std::vector<Field>> parse_graphql(const std::string& body) {
  try {
    const nlohmann::json request = nlohmann::json::parse(body);
    const std::string query = request.at("query");
    const nlohmann::json variables = request.value("variables", nlohmann::json::object());
    return QueryParser(query, variables).selection(0);
  } catch (const std::exception&) {
    return std::nullopt;
  }
}

}  // namespace wormpath::mock
