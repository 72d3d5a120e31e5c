#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace planner {

/// Valid UTF-8 on one line, whatever the bytes: control characters and stray bytes become \xNN, and marks
/// that change the direction of writing become \uNNNN.
std::string printable(std::string_view text);

/// A user's text for a message: printable, in quotes, and cut short if it is long.
std::string in_quotes(std::string_view text);

/// `found "x", but expected a number`
std::string found_but_expected(std::string_view found, std::string_view expected);

/// "1 day" or "3 days"
std::string counted(std::size_t count, std::string_view noun);

/// "a, b and c". A long list ends in "and 12 more".
std::string listed(const std::vector<std::string>& items);

/// The same, with each item in quotes.
std::string listed_in_quotes(std::vector<std::string> items);

/// YYYY-MM-DD
std::string date_text(std::chrono::sys_days day);

/// The parts of the text between its separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);

/// Where the word stands among words that single spaces separate, or `npos`. An earlier word gives less.
std::size_t find_word(std::string_view words, std::string_view word);

inline bool has_word(std::string_view words, std::string_view word) {
  return find_word(words, word) != std::string_view::npos;
}

}  // namespace planner
