#pragma once

#include <string>
#include <string_view>

#include "planner/core/answers.hpp"

// The wording that the commands' warnings share with the outputs and the fronts. All of it is plain text.

namespace planner {

/// "profit", or "cost of leftovers"
std::string_view loss_words(nv::loss loss);

bool is_about_profit(const any_objective& objective);

/// "the worst 5% of days"
std::string worst_days(const any_objective& objective);

/// What the CVaR measures, such as "average profit on the worst 5% of days".
std::string risk_label(const any_objective& objective);

/// The figure that goes with `risk_label`: a net loss is shown as the profit that it is.
double risk_figure(const any_objective& objective, double cvar);

std::string capitalised(std::string text);

/// "Time ran out", or whatever else ended a search early.
std::string_view early_end_words(nv::status status);

/// Why a search stalls, and which flags help.
std::string stall_advice(const request& asked);

/// The name of the limit, product or supplier that a rule belongs to; nothing for a rule of the goal.
std::string owner_of_rule(nv::rule_kind kind, std::size_t index, const nv::assortment& shop);

/// Why there is no answer, and what would give one.
std::string failure_sentence(const order_answer& answer);
std::string failure_sentence(const shop_answer& answer);

}  // namespace planner
