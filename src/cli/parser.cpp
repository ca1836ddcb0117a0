#include "cli/parser.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <variant>

#include "cli/command_table.hpp"
#include "cli/help_text.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

void add_flag(CLI::App& command, const Flag& flag) {
  if (const auto* argument = std::get_if<Flag::Argument>(&flag.kind)) {
    command.add_option(flag.name, *argument->target, flag.help)->required()->type_name("");
  } else if (const auto* arguments = std::get_if<Flag::Arguments>(&flag.kind)) {
    command.add_option(flag.name, *arguments->target, flag.help)->type_name("");
  } else if (const auto* toggle = std::get_if<Flag::Switch>(&flag.kind)) {
    command.add_flag(flag.name, *toggle->target, flag.help)->group(flag.group);
  } else if (const auto* action = std::get_if<Flag::Action>(&flag.kind)) {
    command.add_flag_callback(flag.name, action->run, flag.help)->group(flag.group);
  } else if (const auto* value = std::get_if<Flag::Value>(&flag.kind)) {
    command.add_option_function<std::string>(flag.name, value->take, flag.help)
        ->type_name(flag.form)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast)
        ->group(flag.group);
  } else if (const auto* values = std::get_if<Flag::Values>(&flag.kind)) {
    command.add_option(flag.name, *values->target, flag.help)
        ->type_name(flag.form)
        ->delimiter(values->separator.value_or('\0'))
        ->allow_extra_args(false)
        ->group(flag.group);
  }
}

void add_commands(CLI::App& app, Settings& settings) {
  for (const Command& command : define_commands(settings)) {
    CLI::App* subcommand =
        app.add_subcommand(command.name, command.purpose)->footer(command.examples);
    subcommand->callback([&settings, name = command.name, run = command.run] {
      settings.command = name;
      settings.run_command = run;
    });
    for (const Flag& flag : command.flags.all()) add_flag(*subcommand, flag);
    subcommand->set_version_flag("--version", "wormpath " WORMPATH_VERSION);
  }
}

/// A flag that ends in the typed one, as --random-seed does in --seed, is the likeliest meaning.
std::string nearest_flag(const std::string& typed, const std::vector<std::string>& known) {
  const auto longer = std::ranges::find_if(
      known, [&](const std::string& flag) { return flag.ends_with(typed.substr(1)); });
  return longer != known.end() ? *longer : nearest_choice(typed, known);
}

/// Throws Error for an unknown command or flag, with the nearest known one. This runs before CLI11
/// parses anything, because CLI11 would take an unknown flag's value for a positional argument.
void refuse_unknown_words(CLI::App& app, const std::vector<std::string>& words) {
  std::vector<std::string> known;
  for (const CLI::App* command : app.get_subcommands({})) known.push_back(command->get_name());
  const std::string& name = words.front();
  if (name == "-h" || name == "--help" || name == "--version") return;
  if (std::ranges::count(known, name) == 0) {
    throw Error(
        ErrorKind::usage,
        name.starts_with('-')
            ? fmt::format("the command comes first, one of {}", fmt::join(known, ", "))
            : fmt::format("{} is not a command; did you mean `wormpath {}`? See `wormpath --help`",
                          excerpt(name), nearest_choice(name, known)));
  }
  known.clear();
  for (const CLI::Option* option : app.get_subcommand(name)->get_options()) {
    for (const std::string& flag : option->get_lnames()) known.push_back("--" + flag);
  }
  for (const std::string& word : words) {
    if (word == "--") break;
    const std::string flag = word.substr(0, word.find('='));
    if (!flag.starts_with("--") || std::ranges::count(known, flag) > 0) continue;
    throw Error(
        ErrorKind::usage,
        flag == "--token"
            ? "a token on the command line would show in process lists; set WORMPATH_TOKEN instead"
            : fmt::format("`wormpath {}` has no flag {}; the nearest is {}", name, excerpt(flag),
                          nearest_flag(flag, known)));
  }
}

/// Returns the text for `wormpath help TOPIC`. Throws Error if the topic is not a command.
std::string help_on(CLI::App& app, const std::string& topic) {
  if (topic == "help" || topic.starts_with('-')) return app.help();
  refuse_unknown_words(app, {topic});
  return app.get_subcommand(topic)->help(app.get_name());
}

}  // namespace

std::optional<Settings> parse_command_line(int argc, char** argv) {
  Settings settings;
  CLI::App app("Finds short paths in a social network that is seen through a rate-limited API.",
               "wormpath");
  app.footer(help::program);
  app.set_version_flag("--version", "wormpath " WORMPATH_VERSION);
  app.get_formatter()->column_width(34);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.group("Commands");
  app.require_subcommand(1);
  add_commands(app, settings);
  if (argc < 2) {
    std::fputs(app.help().c_str(), stderr);
    throw Error(ErrorKind::usage, "name a command");
  }
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.front() == "help") {
    std::fputs(help_on(app, words.size() > 1 ? words[1] : "help").c_str(), stdout);
    return std::nullopt;
  }
  refuse_unknown_words(app, words);
  settings.words = words;
  settings.words.insert(settings.words.begin(), "wormpath");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) {
      app.exit(error);
      return std::nullopt;
    }
    throw Error(ErrorKind::usage,
                fmt::format("{}; see `wormpath {} --help`", error.what(), words.front()));
  }
  return settings;
}

}  // namespace wormpath::cli
