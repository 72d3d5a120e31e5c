#pragma once

#include <string_view>

namespace planner::reading {

/// Whether the cell says "Total", "Grand total:", "Summe" or the like, and nothing else.
bool is_total_label(std::string_view text);

/// Whether such a word is among others, as in "March total".
bool mentions_total(std::string_view text);

/// Whether the last word is "total" or "subtotal".
bool ends_in_total(std::string_view text);

/// Whether the cell says "NA", "null" or the like, as programs write for an empty one.
bool is_missing_label(std::string_view text);

/// Whether the cell is a unit or a currency, such as "kg", "(pcs)" or "€/unit", or a dash that stands for
/// none.
bool is_unit_label(std::string_view text);

}  // namespace planner::reading
