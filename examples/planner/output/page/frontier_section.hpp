#pragma once

#include <string>

#include "planner/core/answers.hpp"

namespace planner {

/// The plan among the others that trade average profit for safety.
std::string frontier_section(const plan_answer& answer);

}  // namespace planner
