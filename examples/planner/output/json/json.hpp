#pragma once

#include <string>

#include "planner/core/answers.hpp"

namespace planner {

// One JSON object for any answer, also one without a plan. A figure that does not exist is null.

std::string as_json(const inspect_answer& answer);
std::string as_json(const order_answer& answer);
std::string as_json(const plan_answer& answer);
std::string as_json(const frontier_answer& answer);
std::string as_json(const backtest_answer& answer);

}  // namespace planner
