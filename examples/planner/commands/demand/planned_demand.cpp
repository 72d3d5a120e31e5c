#include "planner/commands/demand/planned_demand.hpp"

#include "planner/commands/demand/day_warnings.hpp"
#include "planner/commands/demand/forecasting.hpp"
#include "planner/commands/demand/given_demand.hpp"

namespace planner {

planned_demand::planned_demand(const sales_history& history, const std::optional<given_forecast>& given,
                               background& about)
    : history_(history), about_(about), scenarios_(scenarios_for(given)) {}

nv::scenarios planned_demand::scenarios_for(const std::optional<given_forecast>& given) {
  if (history_.demand.size() == 0) {
    return joint_scenarios(*given, std::nullopt, about_);
  }
  const past_days& past = past_.emplace(history_, about_.asked);
  if (about_.asked.days.forecast) {
    return about_.forecast.emplace(forecast_for_planned_day(past.days(), history_, about_)).demand;
  }
  return given ? joint_scenarios(*given, past.for_planned_day(), about_) : past.for_planned_day();
}

void planned_demand::describe(const nv::assortment& shop) const {
  if (about_.forecast) {
    describe_forecast(past_->days(), history_, shop.names, about_);
  } else if (!about_.given) {
    past_->describe(scenarios_, shop.names, about_);
  }
  warn_of_stock_ahead(history_, shop, about_);
}

}  // namespace planner
