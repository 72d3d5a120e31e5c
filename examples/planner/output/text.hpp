#pragma once

#include <string>

#include "planner/core/answers.hpp"

namespace planner {

// What a terminal shows of an answer that has a result.

std::string as_text(const inspect_answer& answer);
std::string as_text(const order_answer& answer);
std::string as_text(const plan_answer& answer);
std::string as_text(const frontier_answer& answer);
std::string as_text(const backtest_answer& answer);

}  // namespace planner
