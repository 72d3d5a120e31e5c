#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "planner/input/table/table.hpp"

// What a column's heading and first rows tell of it.

namespace planner::reading {

/// Folded and without accents: "TransactionNo" and "ticket_number" have two each.
std::vector<std::string> plain_words(std::string_view text);

/// Whether a cell says yes or no, in words.
std::optional<bool> yes_or_no(std::string_view cell);

/// Whether one of its heading's words is among these.
bool heading_has(const table& rows, std::size_t column, std::string_view words);
bool is_headed_as_quantity(const table& rows, std::size_t column);

std::set<std::string_view> different_cells(const table& rows, std::size_t column);
/// The first cell that is not empty.
std::string_view first_cell(const table& rows, std::size_t column);
bool holds_numbers(const table& rows, std::size_t column);
bool holds_dates(const table& rows, std::size_t column);
/// Whether a day, which these columns tell, stands in several rows.
bool repeats_days(const table& rows, const std::vector<std::size_t>& date);
/// How often a column of words, which has no empty cell, brings a further one to a day.
std::size_t changes_within_days(const table& rows, std::size_t column, std::size_t date);
/// Whether its dates come with different times of day.
bool holds_times(const table& rows, std::size_t column);
/// Whether it is often empty, but not in the first row, as where a value is written once for a group of rows.
bool heads_groups(const table& rows, std::size_t column);
/// Whether some of its numbers have two decimals and none has more.
bool looks_like_money(const table& rows, std::size_t column);

bool is_headed_as_money(const table& rows, std::size_t column);
/// Whether it holds money, a receipt's number or a part of the date: numbers that are no units sold.
bool is_bookkeeping(const table& rows, std::size_t column);

std::vector<std::string> headings_of(const table& rows, const std::vector<std::size_t>& chosen);

}  // namespace planner::reading
