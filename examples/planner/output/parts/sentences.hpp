#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "planner/core/answers.hpp"
#include "planner/core/numbers.hpp"
#include "planner/core/sentences.hpp"

// The answers in a shopkeeper's words, shared by the terminal and the report. All of it is plain text.

namespace planner {

/// Suits the profits of an order or a plan, and the differences between two.
number_format money_format(double expected_profit, double tail_profit);

std::string goal_sentence(const any_objective& objective, std::string_view label = "Goal");

/// "3.10 more", "0.25 less" or "the same"
std::string more_or_less(double change, const number_format& money);

/// What was given up and gained beside the classical answer. The noun is "plan" or "order".
std::string trade_sentence(std::string_view noun, const any_objective& objective, const outlook& chosen,
                           const outlook& classical);

/// How a plan stands to the classical one, also where that is itself or is missing.
std::string classical_sentence(const plan_answer& answer);

/// How good the plan is proven to be.
std::string proof_sentence(const plan_answer& answer);

}  // namespace planner
