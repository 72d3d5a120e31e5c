#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "planner/input/sales/assign/layout.hpp"
#include "planner/input/sales/files.hpp"
#include "planner/input/text/date_syntax.hpp"

// The choice among the sheets of a workbook.

namespace planner::reading {

std::vector<std::size_t> tables_of_sales(table_file& file, const sales_query& query) {
  if (file.tables() == 1) {
    return {0};
  }
  std::vector<std::size_t> dated;
  std::vector<std::size_t> undated;
  std::vector<std::string> shapes(file.tables());
  std::optional<input_error> refusal;
  std::map<std::vector<std::string>, input_error> faults;  // Of the sheets without a day, by their headings.
  std::set<std::vector<std::string>> readable;
  bool are_parts = true;
  for (std::size_t index = 0; index < file.tables(); ++index) {
    file.peek(index, [&](table& rows) {
      const bool has_dates = holds_dates(rows, query);
      try {
        const sales_layout layout = assign_roles(rows, query, false);
        (has_dates || !layout.stated_day.empty() ? dated : undated).push_back(index);
        readable.insert(rows.headings());
        // "Sales" and "Orders" can have one shape too.
        const std::string& name = rows.log().sheet()->name;
        const bool names_a_period = std::ranges::any_of(name, is_digit) ||
                                    parse_calendar_date("1 " + name.substr(0, 3) + " 2024") ||
                                    parse_calendar_date("1 " + name + " 2024");
        are_parts = are_parts && (names_a_period || layout.shop || query.options.overlap ||
                                  (!has_dates && layout.stated_day.empty()));
        shapes[index] = layout.survey.layout;
        for (const column_choice& choice :
             layout.form == sales_form::days_across ? std::vector<column_choice>() : layout.survey.columns) {
          shapes[index] += has_word("date product quantity", choice.role)
                               ? fmt::format("; {} from {}", choice.role, in_quotes(folded(choice.heading)))
                               : "";
        }
      } catch (const input_error& fault) {
        // A sheet with dates may be one of the months, so it is not passed over in silence.
        if (has_dates) {
          dated.push_back(index);
          shapes[index] = "no sales that can be read";
        }
        faults.emplace(rows.headings(), fault);
        refusal = refusal && !has_dates ? refusal : fault;
      }
    });
  }
  for (const auto& [headings, fault] : faults) {
    if (readable.contains(headings)) {
      throw input_error(fmt::format("{}; or choose one sheet with --sheet NAME", fault.what()));
    }
  }
  const std::vector<std::size_t>& found = dated.empty() ? undated : dated;
  if (found.empty()) {
    throw refusal.value_or(file.sheet_error({}));
  }
  const auto is_alike = [&](std::size_t index) { return shapes[index] == shapes[found.front()]; };
  if (found.size() > 1 && (dated.empty() || !std::ranges::all_of(found, is_alike))) {
    throw file.sheet_error(found, shapes);
  }
  if (found.size() > 1 && !are_parts) {
    throw input_error(
        fmt::format("{}, or if they all hold past sales, give --overlap add to read them together",
                    file.sheet_error(found).what()));
  }
  return found;
}

}  // namespace planner::reading
