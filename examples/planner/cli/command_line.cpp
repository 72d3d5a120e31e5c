#include "planner/cli/command_line.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <vector>

#include "planner/cli/flags.hpp"
#include "planner/core/input_error.hpp"
#include "planner/input/text/names.hpp"

namespace planner {
namespace {

constexpr std::size_t help_column = 30;

bool belongs_to(const flag_entry& flag, const command_entry& entry) {
  return (flag.commands & only(entry.command)) != 0;
}

void declare(CLI::App& program, const command_entry& entry) {
  CLI::App& app = *program.add_subcommand(std::string(entry.name), std::string(entry.summary));
  app.group("Commands")->footer(std::string(entry.examples));
  for (const flag_entry& flag : flags) {
    if (!belongs_to(flag, entry)) {
      continue;
    }
    const std::string name(flag.name);
    CLI::Option* option =
        flag.value.empty() ? app.add_flag(name) : app.add_option(name)->type_name(std::string(flag.value));
    option->option_text(std::string(flag.value))
        ->description(std::string(flag.help))
        ->group(std::string(flag.group))
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);  // Repeats get a plainer message below.
    if (flag.values == value_count::list) {
      option->allow_extra_args();
    }
  }
}

/// CLI11 puts two empty lines between groups of flags.
std::string without_double_gaps(std::string text) {
  for (std::size_t at = 0; (at = text.find("\n\n\n", at)) != std::string::npos;) {
    text.erase(at, 1);
  }
  return text;
}

[[noreturn]] void refuse_as_command(const std::vector<std::string>& words) {
  std::vector<std::string> names;
  for (const command_entry& entry : commands) {
    names.emplace_back(entry.name);
  }
  const std::string expected = fmt::format("a command comes first: {}", fmt::join(names, ", "));
  throw input_error(words.empty() ? expected + "; see newsvendor --help"
                                  : fmt::format("found \"{}\", but {}{}", words.front(), expected,
                                                reading::suggestion(words.front(), names)));
}

[[noreturn]] void refuse_as_flag(const std::string& word, const command_entry& chosen) {
  const std::string name = word.substr(0, word.find('='));
  std::vector<std::string> known;
  std::vector<std::string_view> owners;
  for (const flag_entry& flag : flags) {
    if (belongs_to(flag, chosen)) {
      known.emplace_back(flag.name);
    }
    for (const command_entry& entry : commands) {
      if (flag.name == name && belongs_to(flag, entry)) {
        owners.push_back(entry.name);
      }
    }
  }
  if (!owners.empty()) {
    throw input_error(
        fmt::format("{} does not apply to {}, only to {}", name, chosen.name, fmt::join(owners, ", ")));
  }
  if (!name.starts_with('-')) {
    throw input_error(fmt::format("\"{}\" follows no flag; put quotes around a value that has spaces", word));
  }
  throw input_error(fmt::format("{} has no flag {}{}", chosen.name, name, reading::suggestion(name, known)));
}

std::vector<std::string> values_of(const flag_entry& flag, const CLI::Option& option) {
  if (flag.value.empty()) {
    if (option.results().back() != "true") {
      throw input_error(fmt::format("{} is a switch, and takes no value", flag.name));
    }
    return {""};
  }
  if (option.count() > 1 && flag.values == value_count::one) {
    throw input_error(fmt::format("{} is given {} times, but takes one value", flag.name, option.count()));
  }
  for (const std::string& value : option.results()) {
    if (value.empty() || value.starts_with("--")) {
      throw input_error(fmt::format("{0} lacks its value: {0} {1}", flag.name, flag.value));
    }
  }
  return option.results();
}

command_line collect(const CLI::App& app, const command_entry& entry) {
  command_line line{.command = entry.command};
  std::vector<std::string> missing;
  for (const flag_entry& flag : flags) {
    if (!belongs_to(flag, entry)) {
      continue;
    }
    const CLI::Option& option = *app.get_option(std::string(flag.name));
    if (option.count() > 0) {
      line.flags.emplace(flag.name, values_of(flag, option));
    } else if (flag.group == "Required") {
      missing.push_back(fmt::format("{} {}", flag.name, flag.value));
    }
  }
  if (const std::vector<std::string> unknown = app.remaining(); !unknown.empty()) {
    refuse_as_flag(unknown.front(), entry);
  }
  if (!missing.empty()) {
    throw input_error(
        fmt::format("{0} needs {1}; see newsvendor {0} --help", entry.name, fmt::join(missing, ", ")));
  }
  return line;
}

}  // namespace

std::variant<command_line, information> parse_command_line(int count, const char* const* words) {
  CLI::App program{std::string(program_summary), "newsvendor"};
  program.get_formatter()->column_width(help_column);
  program.get_formatter()->label("SUBCOMMAND", "COMMAND");
  program.set_help_flag("-h,--help", "Show this help");
  program.set_version_flag("--version", "newsvendor " NEWSVENDOR_VERSION)->description("Show the version");
  program.footer(std::string(program_examples))->allow_extras()->require_subcommand(0, 1);
  for (const command_entry& entry : commands) {
    declare(program, entry);
  }
  try {
    program.parse(count, words);
  } catch (const CLI::CallForHelp&) {
    return information{without_double_gaps(program.help())};
  } catch (const CLI::CallForVersion&) {
    return information{program.version() + '\n'};
  } catch (const CLI::ArgumentMismatch&) {
    const std::string_view last = words[count - 1];  // Any other flag takes the next word for its value.
    throw input_error(fmt::format("{} lacks its value", last));
  } catch (const CLI::ParseError& error) {
    throw input_error(error.what());
  }
  if (program.get_subcommands().empty() || program.remaining_size() > 0) {
    refuse_as_command(program.remaining());
  }
  const CLI::App& app = *program.get_subcommands().front();
  return collect(app, *std::ranges::find(commands, app.get_name(), &command_entry::name));
}

}  // namespace planner
