#pragma once

#include <optional>
#include <string>
#include <vector>

#include <newsvendor/multi/scenarios.hpp>

#include "planner/commands/demand/past_days.hpp"
#include "planner/input/forecast_file.hpp"

namespace planner {

/// The scenarios of the day to plan for: past days with their weights, a forecast from them, or another
/// tool's forecast, beside which the history may be empty. It views its arguments, and so may the scenarios.
class planned_demand {
 public:
  planned_demand(const sales_history& history, const std::optional<given_forecast>& given, background& about);

  [[nodiscard]] const nv::scenarios& scenarios() const { return scenarios_; }

  /// Adds the days and the warnings to the background. This is apart, so that it is not timed with the solve.
  void describe(const nv::assortment& shop) const;

 private:
  nv::scenarios scenarios_for(const std::optional<given_forecast>& given);

  const sales_history& history_;
  background& about_;
  std::optional<past_days> past_;
  nv::scenarios scenarios_;
};

}  // namespace planner
