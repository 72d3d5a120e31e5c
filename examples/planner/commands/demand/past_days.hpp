#pragma once

#include <string>
#include <vector>

#include <newsvendor/history/daily_history.hpp>
#include <newsvendor/history/weights.hpp>
#include <newsvendor/multi/scenarios.hpp>

#include "planner/core/answers.hpp"
#include "planner/input/history.hpp"

namespace planner {

/// The days of a demand file before --for-date, and the flags that weigh them. It views both arguments.
class past_days {
 public:
  /// Throws `input_error` if there are none.
  past_days(const sales_history& history, const request& asked);

  [[nodiscard]] const nv::daily_history& days() const { return days_; }
  [[nodiscard]] nv::day_weighting weighting() const;

  /// The days, or their sums under --cover-days, with the weights that suit the day to plan for. Throws
  /// `input_error` if none is left.
  [[nodiscard]] nv::scenarios for_planned_day() const;

  /// The days with the weights that suit a day of the history, as a backtest plans it.
  [[nodiscard]] nv::scenarios for_past_day(Eigen::Index row) const;

  /// Says which days count in these scenarios, and warns of what in them may mislead.
  void describe(const nv::scenarios& weighted, const std::vector<std::string>& products,
                background& about) const;

  [[nodiscard]] std::optional<std::chrono::sys_days> date_of_day(Eigen::Index row) const;

 private:
  [[nodiscard]] Eigen::VectorXd weights_for(const nv::daily_history& days,
                                            std::optional<std::chrono::sys_days> date,
                                            Eigen::VectorXd features) const;
  [[nodiscard]] std::optional<std::chrono::sys_days> planned_date() const;
  [[nodiscard]] Eigen::VectorXd planned_features() const;

  const sales_history& history_;
  const request& asked_;
  nv::daily_history days_;
};

}  // namespace planner
