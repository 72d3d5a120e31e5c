#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "planner/cli/option_values.hpp"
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

/// Reads the values of flags. Each reader gives nothing for a flag that is absent, and throws `input_error`
/// for a value of the wrong form.
class flag_values {
 public:
  explicit flag_values(const command_line& line) : line_(line) {}

  [[nodiscard]] bool has(std::string_view flag) const { return line_.flags.contains(flag); }

  [[nodiscard]] std::string text(std::string_view flag) const {
    return has(flag) ? line_.flags.find(flag)->second.front() : std::string();
  }

  /// Each value of a flag that may have several.
  [[nodiscard]] std::vector<std::string> texts(std::string_view flag) const {
    return has(flag) ? line_.flags.find(flag)->second : std::vector<std::string>();
  }

  [[nodiscard]] std::optional<double> number(std::string_view flag) const {
    return has(flag) ? std::optional(parse_number_argument(flag, text(flag))) : std::nullopt;
  }

  /// 0.95 or 95%.
  [[nodiscard]] std::optional<double> share(std::string_view flag) const {
    return has(flag) ? std::optional(parse_share_argument(flag, text(flag))) : std::nullopt;
  }

  [[nodiscard]] std::optional<std::chrono::sys_days> date(std::string_view flag) const {
    return has(flag) ? std::optional(parse_date_argument(flag, text(flag))) : std::nullopt;
  }

  [[nodiscard]] std::optional<std::size_t> count(std::string_view flag, std::size_t least,
                                                 std::size_t most) const {
    const std::optional<double> value = number(flag);
    if (!value) {
      return std::nullopt;
    }
    require(*value == std::floor(*value) && *value >= static_cast<double>(least) &&
                *value <= static_cast<double>(most),
            flag, fmt::format("a whole number from {} to {}", least, most));
    return static_cast<std::size_t>(*value);
  }

  /// The place of the value among the names. Capitals and underscores are forgiven.
  [[nodiscard]] std::optional<std::size_t> choice(std::string_view flag,
                                                  std::span<const std::string_view> names) const {
    if (!has(flag)) {
      return std::nullopt;
    }
    std::string name = text(flag);
    std::ranges::transform(name, name.begin(), [](unsigned char letter) {
      return static_cast<char>(letter == '_' ? '-' : std::tolower(letter));
    });
    const auto found = std::ranges::find(names, name);
    require(found != names.end(), flag, fmt::format("one of {}", fmt::join(names, ", ")));
    return static_cast<std::size_t>(found - names.begin());
  }

  void require(bool holds, std::string_view flag, std::string_view rule) const {
    if (!holds) {
      throw input_error(fmt::format("{} is \"{}\", but must be {}", flag, text(flag), rule));
    }
  }

  /// Refuses the flag if it was given.
  void refuse(std::string_view flag, std::string_view why) const {
    if (has(flag)) {
      throw input_error(fmt::format("{} {}", flag, why));
    }
  }

 private:
  const command_line& line_;
};

}  // namespace planner
