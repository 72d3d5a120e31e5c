#include <Eigen/Core>
#include <chrono>
#include <cstddef>
#include <string>
#include <vector>
#include <version>
#ifdef __cpp_lib_jthread
#include <stop_token>
#endif

#include <newsvendor/history/backtest.hpp>

#include "support/catch.hpp"
#include "support/shared_shops.hpp"
#include "support/synthetic_shop.hpp"

namespace backtesting {

namespace nv = newsvendor;
using Eigen::VectorXd;
using support::contains;
using support::near;

/// A unit left over costs 1 and a unit missed 4, so the classical order is the 0.8 quantile.
const nv::assortment stall{.products = {{.price = 5, .cost = 1}}};

nv::daily_history five_days() { return {.sales = nv::scenarios{VectorXd{{10, 20, 30, 40, 5}}}}; }

std::vector<std::chrono::sys_days> days_in_a_row(int count) {
  std::vector<std::chrono::sys_days> dates;
  for (int day = 0; day < count; ++day) {
    dates.push_back(support::iso_date("2024-01-01") + std::chrono::days{day});
  }
  return dates;
}

TEST_CASE("a backtest scores three policies as worked out by hand") {
  const nv::backtest_result result = nv::backtest(stall, five_days(), nv::min_cvar{.beta = 0.9}, {.days = 2});
  CHECK(result.status == nv::status::optimal);
  CHECK(result.days == std::vector<Eigen::Index>{3, 4});
  CHECK(result.chosen.orders.isApprox(VectorXd{{10, 10}}, 1e-7));
  CHECK(result.classical.orders.isApprox(VectorXd{{30, 40}}, 1e-7));
  CHECK(result.mean_demand.orders.isApprox(VectorXd{{20, 25}}, 1e-7));
  CHECK(result.classical.profits.isApprox(VectorXd{{120, -15}}, 1e-7));
  CHECK(result.classical.total_costs.isApprox(VectorXd{{40, 35}}, 1e-7));
  CHECK_THAT(result.classical.mean_profit, near(52.5, 1e-7));
  CHECK_THAT(result.classical.mean_total_cost, near(37.5, 1e-7));
  CHECK_THAT(result.classical.cvar, near(15, 1e-7));
  CHECK_THAT(result.chosen.tail_profit, near(15, 1e-7));
}

TEST_CASE("changing a day's demand changes no plan up to that day") {
  const support::synthetic_shop maker({.products = 3, .scenarios = 40, .limits = 1, .whole = false});
  Eigen::MatrixXd sales = maker.demand();
  const nv::daily_history past{.sales = nv::scenarios{sales},
                               .dates = days_in_a_row(40),
                               .features = VectorXd::LinSpaced(40, 0, 39).array().sin()};
  const nv::backtest_options test{
      .days = 10, .weighting = {.same_weekday = GENERATE(true, false), .neighbours = 20, .half_life = 10}};
  const nv::backtest_result before = nv::backtest(maker.shop(), past, nv::mean_cvar{}, test);
  sales.row(32) /= 50;
  const nv::backtest_result after = nv::backtest(maker.shop(), past, nv::mean_cvar{}, test);
  for (const auto policy :
       {&nv::backtest_result::chosen, &nv::backtest_result::classical, &nv::backtest_result::mean_demand}) {
    CHECK((before.*policy).orders.topRows(3) == (after.*policy).orders.topRows(3));
    CHECK((before.*policy).profits[2] != (after.*policy).profits[2]);
    CHECK((before.*policy).orders != (after.*policy).orders);
  }
}

TEST_CASE("the baselines keep the limits and packs and weigh all days alike") {
  nv::assortment shop = stall;
  shop.products[0].pack_size = 6;
  shop.limits = {{.name = "shelf", .bound = 33, .uses = {{0, 1}}}};
  const nv::daily_history past{.sales =
                                   nv::scenarios{VectorXd{{10, 20, 30, 40, 5}}, VectorXd{{99, 1, 1, 1, 1}}}};
  const nv::backtest_result result = nv::backtest(shop, past, nv::max_expected_profit{}, {.days = 1});
  CHECK(result.chosen.orders(0, 0) == 12);
  CHECK(result.classical.orders(0, 0) == 30);
  CHECK(result.mean_demand.orders(0, 0) == 24);
}

TEST_CASE("a closed day that is skipped is neither learnt from nor scored") {
  const nv::daily_history past{.sales = nv::scenarios{VectorXd{{0, 10, 20, 0, 30, 0}}}};
  const nv::backtest_result result =
      nv::backtest(stall, past, nv::min_cvar{}, {.days = 2, .weighting = {.skip_closed_days = true}});
  CHECK(result.days == std::vector<Eigen::Index>{2, 4});
  CHECK(result.chosen.orders.isApprox(VectorXd{{10, 10}}, 1e-7));
  CHECK(result.mean_demand.orders.isApprox(VectorXd{{10, 15}}, 1e-7));
}

TEST_CASE("a day whose floor or ceiling is out of reach gets the nearest plan") {
  // The best mean profit is 70 over the first three days, and 85 over four, where 28 units earn 79.5.
  const nv::backtest_result floor =
      nv::backtest(stall, five_days(), nv::min_cvar{.min_expected_profit = 79.5}, {.days = 2});
  CHECK(floor.days_out_of_reach == 1);
  CHECK(floor.chosen.orders.isApprox(VectorXd{{30, 28}}, 1e-7));
  const nv::backtest_result ceiling =
      nv::backtest(stall, five_days(), nv::max_expected_profit{.max_cvar = -50}, {.days = 2});
  CHECK(ceiling.days_out_of_reach == 2);
  CHECK(ceiling.chosen.orders.isApprox(VectorXd{{10, 10}}, 1e-7));
}

#ifdef __cpp_lib_jthread
TEST_CASE("a backtest that is cut short keeps the days that it finished") {
  std::stop_source source;
  const auto stop_after_two = [&](std::size_t done) {
    if (done == 2) {
      source.request_stop();
    }
  };
  const nv::backtest_result result =
      nv::backtest(stall, five_days(), nv::min_cvar{}, {.days = 4, .on_day = stop_after_two},
                   {.stop = source.get_token()});
  CHECK(result.status == nv::status::stopped);
  CHECK(result.days == std::vector<Eigen::Index>{1, 2});
  CHECK(result.classical.orders.isApprox(VectorXd{{10, 20}}, 1e-7));
}
#endif

TEST_CASE("a backtest without time scores no day") {
  const nv::backtest_result none =
      nv::backtest(stall, five_days(), nv::min_cvar{}, {.days = 4}, {.time_limit = std::chrono::seconds{0}});
  CHECK(none.status == nv::status::time_limit);
  CHECK(none.days.empty());
}

TEST_CASE("a backtest reports limits that conflict and refuses too many days") {
  nv::assortment shop = stall;
  shop.limits = {{.name = "shelf", .bound = -1, .uses = {{0, 1}}}};
  CHECK(nv::backtest(shop, five_days(), nv::min_cvar{}, {.days = 1}).status == nv::status::infeasible);
  CHECK_THROWS_WITH(nv::backtest(stall, five_days(), nv::min_cvar{}, {.days = 5}),
                    contains("days is 5, but must be below the 5"));
  CHECK_THROWS_WITH(nv::backtest(stall, five_days(), nv::min_cvar{}, {}), contains("days is 0"));
}

void check_reference_rows(const std::string& name) {
  const support::shared_shop data = support::read_shared_shop(name);
  const nv::daily_history past{.sales = nv::scenarios{data.demand}, .dates = data.dates};
  std::vector<support::csv_row> rows = support::read_shared_csv("reference/backtests.csv");
  std::erase_if(rows, [&](const support::csv_row& row) { return row.at("data") != name; });
  REQUIRE(rows.at(0).at("same_weekday") ==
          "no");  // So this row is also the classical baseline of the others.
  for (const support::csv_row& row : rows) {
    CAPTURE(row.at("same_weekday"), row.at("half_life"));
    nv::backtest_options test{.days = std::stoul(row.at("days")),
                              .weighting = {.same_weekday = row.at("same_weekday") == "yes"}};
    if (!row.at("half_life").empty()) {
      test.weighting.half_life = std::stod(row.at("half_life"));
    }
    const nv::backtest_result result =
        nv::backtest({.products = data.shop.products}, past, nv::max_expected_profit{}, test);
    CHECK(result.status == nv::status::optimal);
    CHECK_THAT(result.chosen.mean_total_cost, near(std::stod(row.at("mean_total_cost")), 0.005));
    CHECK_THAT(result.classical.mean_total_cost, near(std::stod(rows[0].at("mean_total_cost")), 0.005));
  }
}

TEST_CASE("the restaurant's reference backtests are reproduced to half a percent", "[shared]") {
  check_reference_rows("restaurant");
}

// Minutes without optimisation, so it runs only on request. The planner's tests cover the same rows.
TEST_CASE("the bakery's reference backtests are reproduced to half a percent", "[.][shared]") {
  check_reference_rows("bakery");
}

}  // namespace backtesting
