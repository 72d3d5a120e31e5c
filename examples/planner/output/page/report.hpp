#pragma once

#include <string>

#include "planner/core/answers.hpp"

namespace planner {

// The page of --report, for an answer that has a plan.

std::string as_html(const plan_answer& answer);
std::string as_html(const backtest_answer& answer);

}  // namespace planner
