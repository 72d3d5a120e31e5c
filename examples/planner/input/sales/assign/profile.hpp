#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "planner/input/table/table.hpp"

// The first stage: what a column's heading and its first rows hold, whatever it may be for.

namespace planner::reading {

/// Folded and without accents: "TransactionNo" and "ticket_number" have two each.
std::vector<std::string> plain_words(std::string_view text);

/// Whether the word is in a list of vocabulary.hpp.
bool is_among(std::string_view list, std::string_view word);

/// Whether a cell says yes or no, in words.
std::optional<bool> yes_or_no(std::string_view cell);

/// A number under whichever decimal mark fits it, or NaN. It serves figures that no plan rests on.
double likeliest_value(const written_number& written, char separator);

/// It views the table, and is valid until that meets another header.
struct column_profile {
  column_profile(const table& rows, std::size_t column);

  std::string heading;
  std::string key;                        ///< By `heading_key`.
  std::vector<std::string> words;         ///< Of the heading, with any unit in brackets.
  std::vector<std::string_view> cells{};  ///< One for each sampled row.
  std::vector<double> values{};           ///< Likewise; NaN where a cell holds no number.
  std::set<std::string_view> different{};
  std::string_view first{};  ///< The first cell that is not empty.
  std::size_t filled = 0;    ///< A cell that says NA is not filled.
  std::size_t numbers = 0;
  bool has_currency = false;  ///< In the heading or the first cell.
  bool has_cents = false;     ///< Some numbers have two decimals, and none has more.
  bool is_whole = true;

  [[nodiscard]] bool holds_numbers() const { return filled > 0 && 2 * numbers >= filled; }
  [[nodiscard]] bool holds_text() const { return filled > 0 && !holds_numbers(); }
  [[nodiscard]] bool holds_flags() const;  ///< Only 0 and 1.
  /// Most cells are one word with digits in it, such as "S0042" or "#1001".
  [[nodiscard]] bool holds_codes() const;
  [[nodiscard]] bool is_headed(std::string_view headings) const { return has_word(headings, key); }
  /// Whether a word of the heading is in the list.
  [[nodiscard]] bool says(std::string_view list) const;
  /// Whether it is often empty, but not in the first row, as where a value is written once for several rows.
  [[nodiscard]] bool heads_groups() const;
  /// `"Qty" (2, 3, 5)`
  [[nodiscard]] std::string with_examples() const;
};

}  // namespace planner::reading
