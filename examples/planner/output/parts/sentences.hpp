#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "planner/core/answers.hpp"
#include "planner/output/numbers.hpp"

// The answers in a shopkeeper's words, shared by the terminal and the report. All of it is plain text.

namespace planner {

/// "the worst 5% of days"
std::string worst_days(const any_objective& objective);

/// What the CVaR measures, such as "average profit on the worst 5% of days".
std::string risk_label(const any_objective& objective);

/// The figure that goes with `risk_label`: a net loss is shown as the profit that it is.
double risk_figure(const any_objective& objective, double cvar);

std::string capitalised(std::string text);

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

/// "Time ran out", or whatever else ended a search early.
std::string_view early_end_words(nv::status status);

/// Why a search stalls, and which flags help.
std::string stall_advice(const request& asked);

/// How good the plan is proven to be.
std::string proof_sentence(const plan_answer& answer);

}  // namespace planner
