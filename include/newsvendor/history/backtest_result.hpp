#pragma once

#include <Eigen/Core>
#include <cstddef>
#include <optional>
#include <vector>

#include <newsvendor/model/status.hpp>

namespace newsvendor {

/// Whether a value-at-risk came true, by a two-sided binomial test at the 5% level.
enum class risk_verdict {
  held,         ///< The breaches are within chance of 1 − beta.
  understated,  ///< There were too many.
  overstated,   ///< There were too few, even with the days whose loss equalled the VaR.
};

/// What one policy ordered and earned. The scored days count alike, and beta and the loss are the
/// objective's.
struct policy_record {
  double mean_profit = 0;
  double mean_total_cost = 0;
  double mean_shortage_penalty = 0;
  double value_at_risk = 0;
  double cvar = 0;
  double tail_profit = 0;    ///< The mean profit of the least profitable 1 − beta of days.
  Eigen::MatrixXd orders{};  ///< A row for each scored day.
  Eigen::VectorXd profits{};
  Eigen::VectorXd total_costs{};
  Eigen::VectorXd losses{};          ///< The objective's loss on each scored day.
  Eigen::VectorXd values_at_risk{};  ///< Each day's own VaR: that of its orders over its scenarios.
  Eigen::ArrayX<bool> breached{};    ///< Whether the day's loss exceeded that.
  double breach_rate = 0;            ///< The share of such days.
  /// A true VaR gives a breach rate in this range in at least 95% of backtests of this length.
  double breach_rate_low = 0;
  double breach_rate_high = 0;
  risk_verdict verdict = risk_verdict::held;
};

struct backtest_result {
  /// `optimal` if every plan was. `within_gap` or `stalled` if some plan was no better proven than that.
  /// After any other status, and after a stall without a plan, the records hold only the days that were
  /// finished.
  newsvendor::status status = newsvendor::status::optimal;
  std::vector<Eigen::Index> days{};  ///< The rows of the history that were scored, oldest first.
  policy_record chosen{};
  policy_record classical{};    ///< The greatest expected profit over all earlier days alike.
  policy_record mean_demand{};  ///< The greatest profit if demand were the mean of those days.
  /// Days on which no plan met the floor on profit or the ceiling on CVaR. `chosen` then came nearest to it.
  std::size_t days_out_of_reach = 0;
  /// What the shop really did, if the history has deliveries for every scored day. Demand beyond them was
  /// never seen, so its lost sales are not counted. Its VaR is taken over the chosen policy's scenarios.
  std::optional<policy_record> delivered{};
};

}  // namespace newsvendor
