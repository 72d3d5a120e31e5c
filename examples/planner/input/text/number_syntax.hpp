#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "planner/core/read_options.hpp"

namespace planner::reading {

constexpr char letter_of(decimal_mark mark) { return mark == decimal_mark::point ? '.' : ','; }

/// What a cell is worth under each decimal mark. "1.5" has one reading, "12" two that agree, "1.234" two that
/// differ, and "abc" none. Which mark holds is a question for the whole file.
struct written_number {
  std::optional<double> with_point{};
  std::optional<double> with_comma{};
  std::string currency{};  ///< Folded; empty if there is none.

  [[nodiscard]] bool is_number() const { return with_point || with_comma; }
  [[nodiscard]] const std::optional<double>& with(decimal_mark mark) const {
    return mark == decimal_mark::point ? with_point : with_comma;
  }
};

/// Reads a finite number as people write it: "1 234,50 €", "$1,234.50", "(12)", "5.-", "1.2E+03".
written_number parse_written_number(std::string_view text);

/// Reads a finite number as programs write it: a sign, digits, the mark and an exponent, and nothing else.
std::optional<double> parse_plain_number(std::string_view text, decimal_mark mark = decimal_mark::point);

/// Whether folded text is a currency alone: "€", "us$", "eur".
bool is_currency(std::string_view text);

/// Whether two such texts can mean one currency, as "$" and "cad" can.
bool can_be_one_currency(std::string_view left, std::string_view right);

}  // namespace planner::reading
