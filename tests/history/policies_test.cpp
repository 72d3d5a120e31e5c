#include <Eigen/Core>
#include <cmath>
#include <cstddef>
#include <vector>

#include <newsvendor/history/backtest.hpp>
#include <newsvendor/history/runs.hpp>

#include "support/catch.hpp"
#include "support/planted_shop.hpp"

namespace policies {

namespace nv = newsvendor;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using support::contains;
using support::near;
using support::planted_shop;

/// The classical order is the 0.8 quantile.
const nv::assortment stall{.products = {{.price = 5, .cost = 1}}};
const nv::max_expected_profit most_profit{};

nv::daily_history history_of(const VectorXd& sales, const std::vector<int>& days = {}) {
  nv::daily_history past{.sales = nv::scenarios{VectorXd(sales)}};
  for (const int day : days) {
    past.dates.push_back(planted_shop::date(day));
  }
  return past;
}

nv::scenario_policy always(const VectorXd& demand) {
  return [demand](const nv::daily_history&, const nv::forecast_target&) { return nv::scenarios{demand}; };
}

TEST_CASE("a policy of one's own gets the earlier days and the target") {
  nv::daily_history past = history_of(VectorXd{{10, 20, 30, 40, 5}}, {0, 1, 2, 3, 5});
  past.features = VectorXd{{1, 2, 3, 4, 5}};
  std::vector<double> features;
  const auto last_day = [&](const nv::daily_history& earlier, const nv::forecast_target& target) {
    CHECK(earlier.dates.back() + std::chrono::days{2} == *target.date);
    features.push_back(target.features(0, 0));
    return nv::scenarios{earlier.sales.demand().bottomRows(1)};
  };
  const nv::backtest_result result =
      nv::backtest(stall, past, most_profit, {.days = 2, .policy = last_day, .days_ahead = 2});
  CHECK(result.chosen.orders.isApprox(VectorXd{{20, 40}}, 1e-7));
  CHECK(result.mean_demand.orders.isApprox(VectorXd{{15, 25}}, 1e-7));
  CHECK(features == std::vector<double>{4, 5});
}

TEST_CASE("breaches are counted against each day's own value-at-risk") {
  // Of 1 to 40 it orders 32 or 33, and the 95% VaR is the loss at a demand of 3.
  VectorXd sales = VectorXd::Constant(101, 20);
  const auto [breaches, ties, verdict] =
      GENERATE(table<int, int, nv::risk_verdict>({{10, 0, nv::risk_verdict::held},
                                                  {11, 0, nv::risk_verdict::understated},
                                                  {0, 0, nv::risk_verdict::overstated},
                                                  {0, 30, nv::risk_verdict::held}}));
  sales.tail(breaches).setConstant(2);
  sales.segment(1, ties).setConstant(3);
  const nv::policy_record record =
      nv::backtest(stall, history_of(sales), most_profit,
                   {.days = 100, .policy = always(VectorXd::LinSpaced(40, 1, 40))})
          .chosen;
  CHECK(record.breached.count() == breaches);
  CHECK_THAT(record.breach_rate, near(breaches / 100.0, 1e-12));
  CHECK_THAT(record.values_at_risk[0], near(record.orders(0, 0) - 15, 1e-9));
  // Binomial(100, 0.05) has P(0) = 0.006, P(≤ 1) = 0.037, P(≤ 9) = 0.972 and P(≤ 10) = 0.989.
  CHECK_THAT(record.breach_rate_low, near(0.01, 1e-12));
  CHECK_THAT(record.breach_rate_high, near(0.10, 1e-12));
  CHECK(record.verdict == verdict);
}

TEST_CASE("in a closed loop a policy sees only what its own stock let it sell") {
  nv::assortment shop = stall;
  shop.products[0].on_hand = 5;
  nv::daily_history seen = history_of(VectorXd{{0}});
  const auto policy = [&](const nv::daily_history& earlier, const nv::forecast_target&) {
    seen = earlier;
    return nv::scenarios{VectorXd{{25}}};
  };
  const nv::backtest_result result =
      nv::backtest(shop, history_of(VectorXd{{10, 40, 20, 25, 90}}), most_profit,
                   {.days = 4, .policy = policy, .closed_loop = true});
  CHECK(seen.sales.demand().isApprox(VectorXd{{10, 25, 20, 25}}, 1e-7));
  CHECK(seen.sold_out.cast<double>().matrix() == VectorXd{{0, 1, 0, 1}});
  CHECK(result.classical.orders.isApprox(VectorXd::Constant(4, 5), 1e-7));
  CHECK_THAT(result.chosen.total_costs[3], near(4 * 65, 1e-7));
}

TEST_CASE("what the shop delivered is scored beside the policies") {
  nv::daily_history past = history_of(VectorXd{{10, 20, 30, 40, 5}});
  CHECK_FALSE(nv::backtest(stall, past, most_profit, {.days = 2}).delivered);
  past.delivered = VectorXd{{NAN, NAN, NAN, 40, 12}};
  const nv::policy_record shop = nv::backtest(stall, past, most_profit, {.days = 2}).delivered.value();
  CHECK(shop.profits == VectorXd{{160, 13}});
  CHECK(shop.total_costs == VectorXd{{0, 7}});
  CHECK_FALSE(nv::backtest(stall, past, most_profit, {.days = 3}).delivered);
}

TEST_CASE("runs of days are summed over a weekly closing day, and not over a holiday") {
  CHECK(nv::sum_runs(history_of(VectorXd{{1, 2, 4, 8}}), 3).sales.demand() == VectorXd{{7, 14}});
  std::vector<int> days;
  for (int day = 0; day < 21; ++day) {
    if (day % 7 != 6 && day != 9) {
      days.push_back(day);
    }
  }
  const nv::daily_history runs = nv::sum_runs(history_of(VectorXd::LinSpaced(17, 1, 17), days), 2);
  CHECK(runs.sales.demand() == VectorXd{{3, 5, 7, 9, 11, 6, 15, 19, 21, 11, 25, 27, 29, 31, 33}});
  CHECK(runs.dates[7] == planted_shop::date(10));
  CHECK_THROWS_WITH(nv::sum_runs(history_of(VectorXd{{1, 2}}), 3), contains("cover_days is 3"));
}

TEST_CASE("a backtest scores each covered run as one") {
  const nv::backtest_result result = nv::backtest(stall, history_of(VectorXd{{1, 2, 4, 8, 16, 32, 64, 128}}),
                                                  most_profit, {.days = 5, .cover_days = 2});
  CHECK(result.days == std::vector<Eigen::Index>{3, 5});
  CHECK(result.chosen.orders.isApprox(VectorXd{{6, 24}}, 1e-7));
  CHECK(result.mean_demand.orders.isApprox(VectorXd{{4.5, 11.25}}, 1e-7));
  CHECK(result.chosen.total_costs.isApprox(VectorXd{{72, 288}}, 1e-7));
}

TEST_CASE("a backtest plans from the forecast that the day would have had") {
  planted_shop shop({.products = 2, .days = 60, .promotion = 2});
  shop.demand(50, 0) = shop.demand(58, 1) = NAN;
  const nv::assortment two{.products = {stall.products[0], stall.products[0]}};
  const nv::backtest_result result =
      nv::backtest(two, shop.history(), most_profit, {.days = 3, .forecast = true});
  for (Eigen::Index row = 0; row < 3; ++row) {
    const nv::demand_forecast made = nv::forecast(shop.history(), {.date = planted_shop::date(57 + row)});
    CHECK(result.chosen.orders.row(row).transpose() == nv::solve(two, made, most_profit).orders);
  }
  const double order = result.chosen.orders(1, 0);
  CHECK_THAT(result.chosen.profits[1], near(5 * std::min(order, shop.demand(58, 0)) - order, 1e-9));
}

TEST_CASE("a backtest of a forecast goes on after a long closure") {
  planted_shop shop({.products = 1, .days = 60});
  for (std::size_t day = 57; day < 60; ++day) {
    shop.dates[day] += std::chrono::days{70};
  }
  const nv::backtest_result result = nv::backtest(
      stall, shop.history(), most_profit, {.days = 5, .forecast = true, .days_ahead = GENERATE(1, 14)});
  CHECK(result.days.size() == 5);
  CHECK(result.chosen.orders.minCoeff() > 30);
}

TEST_CASE("a backtest refuses options that cannot hold") {
  const nv::daily_history past = history_of(VectorXd{{1, 2, 3}}, {0, 1, 2});
  const auto run = [&](const nv::backtest_options& test) {
    return nv::backtest(stall, past, most_profit, test);
  };
  CHECK_THROWS_WITH(run({.days = 1, .weighting = {.same_weekday = true}, .forecast = true}),
                    contains("ways to make"));
  CHECK_THROWS_WITH(run({.days = 1, .forecast = true, .days_ahead = 15}), contains("days_ahead is 15"));
  CHECK_THROWS_WITH(run({.days = 1, .days_ahead = 3}), contains("days_ahead is 3"));
  CHECK_THROWS_WITH(run({.days = 1, .cover_days = 2}), contains("must hold a whole run"));
  CHECK_THROWS_WITH(run({.days = 1, .cover_days = 0}), contains("cover_days is 0"));
}

}  // namespace policies
