#pragma once

#include <chrono>
#include <string>
#include <variant>
#include <vector>

#include "planner/core/answers.hpp"

// Every form of an answer, as a string. Where it goes is for the front to say.

namespace planner {

// What a terminal shows of an answer that has a result.
std::string as_text(const inspect_answer& answer);
std::string as_text(const order_answer& answer);
std::string as_text(const plan_answer& answer);
std::string as_text(const frontier_answer& answer);
std::string as_text(const backtest_answer& answer);

// One JSON object for any answer, also one without a result. A figure that does not exist is null.
std::string as_json(const inspect_answer& answer);
std::string as_json(const order_answer& answer);
std::string as_json(const plan_answer& answer);
std::string as_json(const frontier_answer& answer);
std::string as_json(const backtest_answer& answer);

// The page of --report, for an answer that has a plan.
std::string as_html(const plan_answer& answer);
std::string as_html(const backtest_answer& answer);

/// The rows of --output, the header first. Empty text is an empty cell.
struct sheet {
  using cell = std::variant<std::string, double, std::chrono::sys_days>;

  std::string name{};
  csv_dialect dialect{};
  std::vector<std::vector<cell>> rows{};
};

/// A products file that lacks its costs.
sheet as_sheet(const inspect_answer& answer);
/// A row for each product. With --suppliers they are grouped, and each row has its supplier's totals.
sheet as_sheet(const plan_answer& answer);
/// A row for each plan.
sheet as_sheet(const frontier_answer& answer);
/// A row for each day.
sheet as_sheet(const backtest_answer& answer);

/// RFC 4180, with an apostrophe before any text that a spreadsheet would run or alter.
std::string as_csv(const sheet& cells);

/// The bytes of an .xlsx file, which are the same whenever the cells are. Throws `input_error` if the cells
/// are more than a spreadsheet can hold.
std::string as_workbook(const sheet& cells);

}  // namespace planner
