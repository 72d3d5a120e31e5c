#pragma once

#include <optional>
#include <string>

#include "planner/commands/shop_job.hpp"
#include "planner/core/request.hpp"

namespace planner {

/// The page that `plan --report` would write, or none without a plan.
std::optional<std::string> page_of_plan(const request& asked, const shop_input& loaded);

}  // namespace planner
