#pragma once

#include <string>
#include <vector>

#include <newsvendor/history/daily_history.hpp>

#include "planner/core/answers.hpp"
#include "planner/input/history.hpp"

// --forecast. In each function, `days` are the first rows of `history`.

namespace planner {

/// Gives the days the features that were read for a forecast, if any.
void add_regressors(const sales_history& history, nv::daily_history& days);

/// Throws `input_error` if the day to plan for is out of a forecast's reach.
forecast_used forecast_for_planned_day(const nv::daily_history& days, const sales_history& history,
                                       background& about);

/// Says which days were learnt from, and warns of what in them may mislead.
void describe_forecast(const nv::daily_history& days, const sales_history& history,
                       const std::vector<std::string>& products, background& about);

/// For an answer that does without a forecast, where one would do better.
void recommend_forecast(const nv::daily_history& days, const sales_history& history, background& about);

}  // namespace planner
