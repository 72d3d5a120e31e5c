#pragma once

#include <string>
#include <vector>

#include "planner/core/answers.hpp"
#include "planner/output/table.hpp"

// How the orders of `plan --at` compare with the best plan.

namespace planner {

std::string own_plan_sentence(const plan_answer& answer);

/// "It keeps every rule.", or a heading for the list of `broken_rules`.
std::string rules_sentence(const own_plan& own);

/// A sentence for each of the first few.
std::vector<std::string> broken_rules(const plan_answer& answer);

std::string changes_sentence(const own_plan& own);
table changes_table(const plan_answer& answer);

}  // namespace planner
