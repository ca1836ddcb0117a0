// Describes a command's flags as plain data, so that only parser.cpp needs CLI11, which is slow to
// compile. command_table.cpp builds the descriptions, and parser.cpp hands them to CLI11.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "cli/settings.hpp"

namespace wormpath::cli {

/// As an upper limit of a number, this or more is worded as "and up".
inline constexpr std::uint64_t billion = 1'000'000'000;

/// One flag or positional argument, with the place where its value goes.
struct Flag {
  struct Argument {
    std::string* target = nullptr;
  };
  /// Any number of positional arguments, including none.
  struct Arguments {
    std::vector<std::string>* target = nullptr;
  };
  struct Switch {
    bool* target = nullptr;
  };
  /// A flag without a value that runs a function.
  struct Action {
    std::function<void()> run;
  };
  /// A flag with one value. If it is repeated, the last value counts. `take` may throw Error.
  struct Value {
    std::function<void(const std::string&)> take;
  };
  /// A flag that can be repeated. If there is a `separator`, each value is split at it.
  struct Values {
    std::vector<std::string>* target = nullptr;
    std::optional<char> separator{};
  };
  using Kind = std::variant<Argument, Arguments, Switch, Action, Value, Values>;

  std::string name;
  std::string form;  ///< How --help writes the value, such as "FILE".
  std::string help;
  std::string group;  ///< The heading that --help lists it under.
  Kind kind;
};

/// Collects the flags of one command, under the heading set by `group`. Values are taken as text
/// and read here, so that every mistake gets a message in the same plain form.
class Flags {
 public:
  explicit Flags(Settings& settings) : s_(&settings) {}

  const std::vector<Flag>& all() const { return flags_; }

  Flags& group(std::string name);
  Flags& argument(const std::string& name, std::string& target, const std::string& help);
  Flags& arguments(const std::string& name, std::vector<std::string>& target,
                   const std::string& help);
  Flags& flag(const std::string& name, bool& target, const std::string& help);
  Flags& text(const std::string& name, const std::string& form, std::string& target,
              const std::string& help);
  /// Adds a flag that can be repeated, and whose values are split at commas.
  Flags& list(const std::string& name, const std::string& form, std::vector<std::string>& target,
              const std::string& help);
  /// Adds a flag that can be repeated, and whose values may hold commas.
  Flags& repeated(const std::string& name, const std::string& form,
                  std::vector<std::string>& target, const std::string& help);
  template <class Number>
  Flags& number(const std::string& name, std::optional<Number>& target, std::uint64_t least,
                std::uint64_t most, const std::string& help) {
    return whole_number(name, least, most, help,
                        [&target](std::uint64_t number) { target = static_cast<Number>(number); });
  }
  /// Adds a flag whose value is a number from zero up, which may have a fraction.
  Flags& decimal(const std::string& name, const std::string& form, std::optional<double>& target,
                 const std::string& help);
  template <class Value, class Target>
  Flags& choice(const std::string& name, Target& target,
                const std::vector<std::pair<std::string, Value>>& options,
                const std::string& help) {
    std::vector<std::string> words;
    words.reserve(options.size());
    for (const auto& entry : options) words.push_back(entry.first);
    return one_of(name, words, help,
                  [options, &target](std::size_t chosen) { target = options[chosen].second; });
  }

  // Each of these adds a set of flags that several commands share.
  Flags& source();
  Flags& core();
  Flags& index_memory();
  Flags& routing();
  Flags& avoidance();
  Flags& questions();
  Flags& study();
  Flags& general();

 private:
  Flags& add(const std::string& name, const std::string& form, const std::string& help,
             Flag::Kind kind);
  Flags& option(const std::string& name, const std::string& form, const std::string& help,
                const std::function<void(const std::string&)>& take);
  Flags& whole_number(const std::string& name, std::uint64_t least, std::uint64_t most,
                      const std::string& help, const std::function<void(std::uint64_t)>& take);
  Flags& one_of(const std::string& name, const std::vector<std::string>& words,
                const std::string& help, const std::function<void(std::size_t)>& take);

  Settings* s_;
  std::string group_ = "Options";
  std::vector<Flag> flags_;
};

}  // namespace wormpath::cli
