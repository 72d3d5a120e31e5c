#pragma once

#include <string>

#include "planner/core/answers.hpp"

namespace planner {

/// Recent sales against the forecast's band, its reasons, and the products most in doubt; or nothing for a
/// plan without a forecast.
std::string forecast_sections(const plan_answer& answer);

}  // namespace planner
