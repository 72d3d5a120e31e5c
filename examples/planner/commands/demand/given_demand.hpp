#pragma once

#include <optional>
#include <string>
#include <vector>

#include <newsvendor/multi/scenarios.hpp>

#include "planner/core/answers.hpp"
#include "planner/input/forecast_file.hpp"

// Demand as another tool forecast it.

namespace planner {

/// The forecast of these products, if --demand is one. Without names, it must hold a single series.
std::optional<given_forecast> read_given_forecast(const request& asked,
                                                  const std::vector<std::string>& products);

/// Adds the forecast's day, notes and warnings to the background.
void describe_given_forecast(const given_forecast& given, background& about);

/// Its sample paths, or its quantiles joined by the ranks of the past days or else by --correlation. Throws
/// `input_error` if the quantiles of several products have neither.
nv::scenarios joint_scenarios(const given_forecast& given, const std::optional<nv::scenarios>& past,
                              background& about);

}  // namespace planner
