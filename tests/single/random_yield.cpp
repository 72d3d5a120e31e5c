#include <algorithm>
#include <boost/math/distributions/geometric.hpp>
#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "single/demands.hpp"

// Yields with a density. Those that take a few values are tried against every order in terms.cpp.

namespace single_tests::continuous_yield {

constexpr nv::product loaf{.price = 5, .cost = 1};

nv::random_yield evenly(double least = 0, double greatest = 1) {
  return nv::random_yield(math::uniform(least, greatest));
}

TEST_CASE("a uniform yield against certain demand has its closed forms") {
  // An order x above the demand d sells d − d² / 2x, and the worst fifth of yields sell x / 10 up to x = 5d.
  const nv::any_demand ten = nv::demand_sample({10});
  const nv::solution richest = nv::solve(loaf, ten, evenly(), nv::max_expected_profit{.beta = 0.8});
  CHECK_THAT(richest.order, near(std::sqrt(250.0), 1e-7));
  CHECK_THAT(richest.expected_profit, near(50 - 2 * std::sqrt(250.0), 1e-13));
  CHECK_THAT(richest.cvar, near(richest.order / 2, 1e-13));
  CHECK_THAT(nv::optimal_order(loaf, ten, evenly(), nv::mean_cvar{.beta = 0.8}),
             near(std::sqrt(250 / 1.5), 1e-7));
  CHECK(nv::optimal_order(loaf, ten, evenly(), nv::min_cvar{.beta = 0.8}) == 0);
  const nv::min_cvar unmet{.loss = nv::loss::opportunity_cost};
  CHECK(nv::solve(loaf, ten, evenly(), unmet).status == nv::status::unbounded);
  CHECK(nv::optimal_order(loaf, ten, evenly(0.5), unmet) == 20);
  CHECK(nv::optimal_order(loaf, ten, evenly(0, 0.8), nv::min_cvar{.loss = nv::loss::excess_cost}) == 12.5);

  nv::product held = loaf;
  held.min_service_level = 0.8;
  CHECK_THAT(nv::cost_of_service(held, ten, evenly(), nv::mean_cvar{}).with_floors.order, near(50, 1e-12));
  held.min_fill_rate = 0.95;
  CHECK_THAT(nv::optimal_order(held, ten, evenly(), nv::mean_cvar{}), near(100, 1e-12));
  held.min_service_level = 1;
  CHECK(nv::solve(held, ten, evenly(), nv::mean_cvar{}).conflict.service_level);
}

TEST_CASE("a uniform yield against uniform demand has its closed forms") {
  // Up to an order of 100, the expected profit is 1.5·x − x² / 120.
  const nv::any_demand demand = math::uniform(0, 100);
  const nv::solution best = nv::solve(loaf, demand, evenly(), nv::max_expected_profit{});
  CHECK_THAT(best.order, near(90, 1e-7));
  CHECK_THAT(best.expected_profit, near(67.5, 1e-12));
  // At 100, the sales are the less of two uniform variables, and exceed s with the chance (1 − s / 100)².
  const nv::evaluation found = nv::evaluate(loaf, demand, evenly(), 100, nv::min_cvar{.beta = 0.81});
  CHECK_THAT(found.value_at_risk, near(100 - 5 * 10, 1e-8));
  CHECK_THAT(found.cvar, near(100 - 500 * (0.01 - 0.002 / 3) / 0.19, 1e-11));
  CHECK_THAT(found.chance_of_loss, near(0.36, 1e-8));
  CHECK_THAT(found.service_level, near(0.5, 1e-9));
  CHECK_THAT(found.fill_rate.value(), near(2.0 / 3, 1e-12));
  CHECK(found.maximal_loss == 100);
  CHECK(nv::evaluate(loaf, demand, evenly(), 100, nv::min_cvar{.beta = 0}).value_at_risk == -400);
}

/// The CVaR of the net loss and the mean penalty in its tail, over a grid of equally likely pairs.
std::pair<double, double> on_grid(const nv::any_demand& demand, const nv::any_demand& yield, double order) {
  constexpr int cells = 200;
  std::vector<std::pair<double, double>> losses;
  std::vector<double> shares;
  shares.reserve(cells);
  for (int cell = 0; cell < cells; ++cell) {
    shares.push_back(quantile(yield, (cell + 0.5) / cells));
  }
  for (int cell = 0; cell < cells; ++cell) {
    const double wanted = quantile(demand, (cell + 0.5) / cells);
    for (const double share : shares) {
      const double sold = std::min(share * order, wanted);
      const double penalty = cake.shortage_penalty * (wanted - sold);
      losses.emplace_back(
          cake.cost * order + penalty - cake.price * sold - cake.salvage * (share * order - sold), penalty);
    }
  }
  const auto tail = std::ssize(losses) / 4;
  std::nth_element(losses.begin(), losses.begin() + tail, losses.end(), std::greater{});
  std::pair<double, double> mean{};
  std::for_each_n(losses.begin(), tail, [&](const std::pair<double, double>& each) {
    mean.first += each.first / static_cast<double>(tail);
    mean.second += each.second / static_cast<double>(tail);
  });
  return mean;
}

TEST_CASE("the least CVaR under a clipped normal yield is that of a grid of outcomes") {
  const nv::any_demand yield = nv::clipped(math::normal(0.9, 0.1), {.min = 0, .max = 1});
  const nv::min_cvar goal{.beta = 0.75};
  for (const nv::any_demand& demand :
       {normal(), nv::any_demand(nv::demand_sample({70, 90, 100, 110, 150}))}) {
    const double order = nv::optimal_order(cake, demand, nv::random_yield(yield), goal);
    const nv::evaluation found = nv::evaluate(cake, demand, nv::random_yield(yield), order, goal);
    const auto [cvar, penalty] = on_grid(demand, yield, order);
    CHECK_THAT(found.cvar, close_to(cvar, 3e-3));
    CHECK_THAT(found.tail_shortage_penalty, close_to(penalty, 1e-2));
    CHECK(cvar < on_grid(demand, yield, order - 1).first);
    CHECK(cvar < on_grid(demand, yield, order + 1).first);
  }
}

TEST_CASE("a yield with one value gives the order of that share") {
  nv::product spoiling = cake;
  spoiling.yield = 0.9;
  const nv::random_yield same(nv::demand_sample({0.9}));
  for (const nv::loss kind : support::every_loss) {
    const nv::mean_cvar goal{.loss = kind};
    CHECK_THAT(nv::optimal_order(cake, normal(), same, goal),
               near(nv::optimal_order(spoiling, normal(), goal), 1e-7));
  }
}

TEST_CASE("with a random yield, only the figures that need the mean of demand do") {
  // The stock is 100·Y, and sells 5·stock^0.2 − 4.
  const nv::any_demand heavy = math::pareto(1, 0.8);
  const nv::evaluation found = nv::evaluate(loaf, heavy, evenly(0.5), 100);
  CHECK_THAT(found.expected_sales, near(5 * (std::pow(100, 1.2) - std::pow(50, 1.2)) / 60 - 4, 1e-11));
  CHECK_FALSE(found.fill_rate.has_value());
  CHECK_THROWS_AS(nv::solve(cake, heavy, evenly(0.5), nv::mean_cvar{}), nv::undefined_figure);
}

TEST_CASE("demand with only a quantile function gives the same answers under a random yield, in few calls") {
  int calls = 0;
  const nv::any_demand bare = nv::quantile_function([&calls](double p) {
    ++calls;
    return 10 * std::pow(1 - p, -1 / 1.5);
  });
  const nv::any_demand full = math::pareto(10, 1.5);
  for (const nv::random_yield& yield : {evenly(0.6), nv::random_yield(nv::demand_sample({0.6, 1}))}) {
    calls = 0;
    const nv::solution found = nv::solve(cake, bare, yield, nv::mean_cvar{});
    const nv::solution expected = nv::solve(cake, full, yield, nv::mean_cvar{});
    CHECK_THAT(found.order, near(expected.order, 1e-5));
    CHECK_THAT(found.objective, near(expected.objective, 1e-8));
    CHECK(calls < 50000);
  }
  const nv::any_demand endless = nv::quantile_function([](double p) { return std::pow(1 - p, -1.25); });
  CHECK_THROWS_AS(nv::evaluate(cake, endless, evenly(0.6), 5), nv::undefined_figure);
}

TEST_CASE("counts too many to sum are lumped") {
  // Against a uniform yield, an order x sells d − d² / 2x of a demand d below it.
  const nv::any_demand counts = math::poisson(2e6);
  const double second_moment = 4e12 + 2e6;
  const nv::solution best = nv::solve(loaf, counts, evenly(), nv::max_expected_profit{});
  CHECK_THAT(best.expected_profit, near(1e7 - 2 * std::sqrt(2.5 * second_moment), 1e-9));
  // Against a fine sample of yields, demand is in closed form.
  std::vector<double> shares(2000);
  std::generate(shares.begin(), shares.end(),
                [cell = 0.0]() mutable { return 0.8 + 0.2 * (++cell - 0.5) / 2000; });
  const nv::any_demand wide = math::geometric(1e-3);
  const nv::evaluation lumped = nv::evaluate(cake, wide, evenly(0.8), 900);
  const nv::evaluation summed = nv::evaluate(cake, wide, nv::random_yield(nv::demand_sample(shares)), 900);
  CHECK_THAT(lumped.expected_profit, near(summed.expected_profit, 1e-6));
  CHECK_THAT(lumped.cvar, near(summed.cvar, 1e-6));
}

TEST_CASE("no order makes up for deliveries that are lost whole") {
  // A tenth are lost, which is half of the tail. Each misses 100 on average, at 5 − 1 / 0.9 a unit.
  const nv::random_yield lossy(nv::probability_table({{0, 0.1}, {1, 0.9}}));
  const nv::any_demand demand = math::exponential(0.01);
  const nv::solution none =
      nv::solve(loaf, demand, lossy, nv::max_expected_profit{0.8, nv::loss::opportunity_cost, 100});
  CHECK(none.status == nv::status::infeasible);
  CHECK_THAT(none.best_attainable.value_or(0), near(50 * (5 - 1 / 0.9), 1e-12));
  const nv::product held{.price = 5, .cost = 1, .min_service_level = 0.95};
  CHECK_THAT(nv::solve(held, demand, lossy, nv::mean_cvar{}).conflict.best_service_level, near(0.9, 1e-15));
}

TEST_CASE("a bad random yield names its value and its rule") {
  CHECK_THROWS_WITH(evenly(0.5, 1.2), contains("the greatest yield is 1.2, but must be at most 1"));
  CHECK_THROWS_WITH(nv::random_yield(normal(0.9, 0.01)),
                    contains("the least yield is -inf, but must be at least 0: clip"));
  CHECK_THROWS_WITH(nv::random_yield(nv::demand_sample({0})),
                    "the greatest yield is 0, but must lie in (0, 1]");
  CHECK_THROWS_WITH(nv::solve(cake, normal(), evenly(), nv::mean_cvar{}),
                    contains("the mean yield is 0.5, but must be above cost / price"));
  CHECK_THROWS_WITH(nv::solve({.price = 5, .cost = 1, .yield = 0.9}, normal(), evenly(), nv::mean_cvar{}),
                    contains("yield is 0.9, but must be left at 1"));
}

}  // namespace single_tests::continuous_yield
