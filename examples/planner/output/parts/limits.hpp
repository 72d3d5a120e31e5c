#pragma once

#include <string>
#include <vector>

#include "planner/core/answers.hpp"
#include "planner/output/table.hpp"

// What the limits do to a plan.

namespace planner {

/// What the figures of the limits mean.
std::string limits_sentence(const plan_answer& answer);

/// The limits that bind, the most valuable first, and then the others if asked.
std::vector<std::size_t> limits_to_show(const plan_answer& answer, bool with_slack);
table limits_table(const plan_answer& answer, const std::vector<std::size_t>& limits);

}  // namespace planner
