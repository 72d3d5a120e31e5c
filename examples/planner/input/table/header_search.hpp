#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>

namespace planner::reading {

/// Whether a heading is one that the kind of file being read can have.
using heading_test = std::function<bool(std::string_view)>;

struct header_position {
  std::size_t line = 0;  ///< 0 if the file is one column of numbers without a heading.
  char separator = ',';
};

/// The separator that a first line such as "sep=;" declares for Excel.
std::optional<char> declared_separator(std::string_view text);

/// Finds the header among the first rows, and with it the separator: the pair that gives the most known
/// headings. Where that leaves a choice, it prefers `favoured`, then a row with figures of its own width
/// below it, then the row with the most words. A row of dates above figures is a header too.
std::optional<header_position> find_header(std::string_view opening, const heading_test& is_known,
                                           std::optional<char> favoured);

}  // namespace planner::reading
