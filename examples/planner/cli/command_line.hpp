#pragma once

#include <functional>
#include <map>
#include <string>
#include <variant>
#include <vector>

#include "planner/core/request.hpp"

namespace planner {

/// What was typed: each flag belongs to the command, and has one value unless it may have more. A switch has
/// an empty value.
struct command_line {
  planner::command command = planner::command::plan;
  std::map<std::string, std::vector<std::string>, std::less<>> flags{};
};

/// The answer to --help or --version.
struct information {
  std::string text{};
};

/// Throws `input_error` for a missing or unknown command or flag.
std::variant<command_line, information> parse_command_line(int count, const char* const* words);

/// Throws `input_error`, which names the flag at fault.
request interpret(const command_line& line);

}  // namespace planner
