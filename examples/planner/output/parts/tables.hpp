#pragma once

#include <string>
#include <vector>

#include "planner/core/answers.hpp"
#include "planner/output/table.hpp"

// The tables of the answers, shared by the terminal and the report.

namespace planner {

/// The orders side by side, with what each earns.
table order_table(const order_answer& answer);
table sensitivity_table(const order_answer& answer);

table orders_table(const plan_answer& answer);
/// What the plan earns, beside the user's own or else the classical one.
table outlook_table(const plan_answer& answer);

table frontier_table(const frontier_answer& answer);

}  // namespace planner
