#pragma once

#include <string>

#include "planner/core/answers.hpp"
#include "planner/output/table.hpp"

// Each shop's part in the plan of a chain.

namespace planner {

std::string chain_sentence(const plan_answer& answer);

/// The most profitable first.
table shops_table(const plan_answer& answer);

}  // namespace planner
