#pragma once

#include <string>

#include "planner/core/answers.hpp"

namespace planner {

// The file of --output, for an answer that has a result.

/// A products file that lacks its costs.
std::string as_csv(const inspect_answer& answer);
/// A row for each product. With --suppliers they are grouped, and each row has its supplier's totals.
std::string as_csv(const plan_answer& answer);
/// A row for each plan.
std::string as_csv(const frontier_answer& answer);
/// A row for each day.
std::string as_csv(const backtest_answer& answer);

}  // namespace planner
