#pragma once

#include <string_view>

namespace planner::reading {

/// Whether a spreadsheet would run the text as a formula, or lose part of it by reading it as a number.
bool needs_apostrophe(std::string_view text);

/// A name as it was before the planner wrote it to a CSV file.
std::string_view without_apostrophe(std::string_view text);

}  // namespace planner::reading
