#pragma once

#include <string>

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

// The rows of --output, for an answer that has a result.
std::string as_csv(const inspect_answer& answer);
std::string as_csv(const plan_answer& answer);
std::string as_csv(const frontier_answer& answer);
std::string as_csv(const backtest_answer& answer);

}  // namespace planner
