#pragma once

#include <string>
#include <vector>

#include <newsvendor/history/daily_history.hpp>
#include <newsvendor/history/weights.hpp>
#include <newsvendor/multi/scenarios.hpp>

#include "planner/input/history.hpp"
#include "planner/output/answers.hpp"

namespace planner {

/// What the request needs of its demand file.
history_request needs_of(const request& asked);

/// Removes the days of --skip-days, as if the shop had been closed.
void leave_out_skipped_days(sales_history& history, const day_choice& choice,
                            std::vector<std::string>& notes);

/// The days of a demand file before --for-date, and the flags that weigh them. It views both arguments.
class past_days {
 public:
  /// Throws `input_error` if there are none.
  past_days(const sales_history& history, const request& asked);

  [[nodiscard]] const nv::daily_history& days() const { return days_; }
  [[nodiscard]] nv::day_weighting weighting() const;

  /// The days with the weights that suit the day to plan for. Throws `input_error` if none is left.
  [[nodiscard]] nv::scenarios for_planned_day() const;

  /// The same for a day of the history, as a backtest plans it.
  [[nodiscard]] nv::scenarios for_past_day(Eigen::Index row) const;

  /// Says which days count in these scenarios, and warns of what in them may mislead.
  void describe(const nv::scenarios& weighted, const std::vector<std::string>& products,
                background& about) const;

  [[nodiscard]] std::optional<std::chrono::sys_days> date_of_day(Eigen::Index row) const;

 private:
  [[nodiscard]] nv::scenarios weighted_for(std::optional<std::chrono::sys_days> date,
                                           Eigen::VectorXd features) const;
  [[nodiscard]] std::optional<std::chrono::sys_days> planned_date() const;
  [[nodiscard]] Eigen::VectorXd planned_features() const;

  const sales_history& history_;
  const request& asked_;
  nv::daily_history days_;
};

}  // namespace planner
