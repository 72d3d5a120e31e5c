#pragma once

#include <chrono>
#include <string>
#include <string_view>

#include "planner/core/read_options.hpp"

namespace planner {

// The values of flags. Each of these throws `input_error`, which names the flag.

/// Sets what a flag of the group "Reading" says, such as "--decimal" with "comma". "--map" may be repeated.
void set_read_option(read_options& options, std::string_view flag, const std::string& value);

/// A day of the calendar, as YYYY-MM-DD.
std::chrono::sys_days parse_date_argument(std::string_view flag, std::string_view text);
/// A finite number with a decimal point, whatever the locale.
double parse_number_argument(std::string_view flag, std::string_view text);
/// The same, or so many hundredths before a percent sign.
double parse_share_argument(std::string_view flag, std::string_view text);

}  // namespace planner
