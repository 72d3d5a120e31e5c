#include <cmath>
#include <limits>

#include "single/demands.hpp"

namespace single_tests::solving {

constexpr double infinity = std::numeric_limits<double>::infinity();

TEST_CASE("the total-cost order ignores beta when E equals U and demand is symmetric") {
  const nv::product even{.price = 110, .cost = 60, .salvage = 0, .shortage_penalty = 10};
  for (const double beta : {0.0, 0.5, 0.9999}) {
    CHECK_THAT(nv::optimal_order(even, math::normal{100, 20}, nv::min_cvar{beta, nv::loss::total_cost}),
               near(100, 1e-14));
  }
}

TEST_CASE("a floor or a ceiling that binds is met exactly, and each gives back the other") {
  const nv::solution floored =
      nv::solve(cake, normal(), nv::min_cvar{.beta = 0.9, .min_expected_profit = 4200});
  CHECK(floored.expected_profit >= 4200);
  CHECK_THAT(floored.expected_profit, near(4200, 1e-14));
  const nv::solution capped =
      nv::solve(cake, normal(), nv::max_expected_profit{.beta = 0.9, .max_cvar = floored.cvar});
  CHECK_THAT(capped.order, near(floored.order, 1e-12));
}

TEST_CASE("a floor or a ceiling out of reach reports the best within reach, which can then be met") {
  const nv::solution too_rich = nv::solve(cake, normal(), nv::min_cvar{.min_expected_profit = 5000});
  CHECK(too_rich.status == nv::status::infeasible);
  // V·mean − (E + U)·sd·φ(z), at the normal quantile z of 2/3.
  CHECK_THAT(too_rich.best_attainable.value(),
             near(5000 - 90 * 20 * pdf(math::normal(), 0.4307272992954576), 1e-14));
  CHECK(nv::solve(cake, normal(), nv::min_cvar{.min_expected_profit = too_rich.best_attainable}).status ==
        nv::status::optimal);
  CHECK_THROWS_WITH(nv::optimal_order(cake, normal(), nv::min_cvar{.min_expected_profit = 5000}),
                    contains("min_expected_profit cannot be met, as the highest expected profit is 4345.5"));

  const nv::solution too_safe = nv::solve(cake, normal(), nv::max_expected_profit{.max_cvar = -9000});
  CHECK(too_safe.status == nv::status::infeasible);
  CHECK(nv::optimal_order(cake, normal(), nv::max_expected_profit{.max_cvar = too_safe.best_attainable}) > 0);
  CHECK_THROWS_AS(nv::optimal_order(cake, normal(), nv::max_expected_profit{.max_cvar = -9000}),
                  nv::no_optimal_order);
}

TEST_CASE("the excess cost alone orders the least, and the opportunity cost the most") {
  const nv::min_cvar excess{.loss = nv::loss::excess_cost};
  const nv::min_cvar opportunity{.loss = nv::loss::opportunity_cost};
  nv::product bounded = cake;
  bounded.min_order = 7;
  bounded.max_order = 300;
  CHECK(nv::optimal_order(cake, normal(), excess) == 0);
  CHECK(nv::optimal_order(bounded, normal(), excess) == 7);
  CHECK(nv::optimal_order(bounded, normal(), opportunity) == 300);
  CHECK(nv::solve(cake, normal(), opportunity).status == nv::status::unbounded);
  CHECK(nv::efficient_frontier(cake, normal(), {.loss = nv::loss::opportunity_cost}).status ==
        nv::status::unbounded);
  CHECK_THROWS_WITH(nv::optimal_order(cake, normal(), opportunity), contains("unbounded"));
}

TEST_CASE("among orders with no risk at all, the most profitable is taken") {
  const nv::any_demand demand = math::uniform(50, 150);
  CHECK(nv::optimal_order(cake, demand, nv::min_cvar{.loss = nv::loss::excess_cost}) == 50);
  CHECK(nv::optimal_order(cake, demand, nv::min_cvar{.loss = nv::loss::opportunity_cost}) == 150);
}

TEST_CASE("a floor or a ceiling bounds the opportunity-cost model") {
  const nv::any_demand demand = math::exponential(0.01);
  const nv::loss kind = nv::loss::opportunity_cost;
  const nv::solution floored = nv::solve(cake, demand, nv::min_cvar{0.9, kind, 0});
  CHECK(floored.order > 100 * std::log(3));
  CHECK_THAT(floored.expected_profit, near(0, 1e-10));
  // Past the VaR, the CVaR is U·100·exp(−x/100) / (1 − beta).
  CHECK_THAT(nv::optimal_order(cake, demand, nv::max_expected_profit{0.9, kind, 6}),
             near(100 * std::log(1e4), 1e-13));
  const nv::solution riskless = nv::solve(cake, demand, nv::max_expected_profit{0.9, kind, 0});
  CHECK(riskless.status == nv::status::infeasible);
  CHECK(riskless.best_attainable == 0);
}

TEST_CASE("bounds that hold no whole pack are infeasible, but a rounding does not make them so") {
  nv::product item{.price = 2, .cost = 1, .min_order = 7, .max_order = 11, .pack_size = 6};
  CHECK(nv::solve(item, normal(), nv::mean_cvar{}).status == nv::status::infeasible);
  CHECK_THROWS_WITH(nv::optimal_order(item, normal(), nv::mean_cvar{}), contains("no multiple of pack_size"));
  item = {.price = 2, .cost = 1, .min_order = 0.3, .max_order = 0.3, .pack_size = 0.1};
  CHECK(nv::optimal_order(item, normal(), nv::mean_cvar{}) == 0.3);
}

TEST_CASE("a fixed cost makes ordering nothing best once it outweighs the gain") {
  const nv::any_demand demand = math::uniform(0, 100);
  // Topping 30 up to 50 gains 2·20²/200.
  nv::product item{.price = 2, .cost = 1, .on_hand = 30, .fixed_cost = 3.99};
  CHECK_THAT(nv::optimal_order(item, demand, nv::max_expected_profit{}), near(20, 1e-14));
  item.fixed_cost = 4.01;
  CHECK(nv::optimal_order(item, demand, nv::max_expected_profit{}) == 0);
}

TEST_CASE("the figures of an order under uniform demand are those worked by hand") {
  const nv::any_demand demand = math::uniform(0, 200);
  const nv::evaluation figures = nv::evaluate(cake, demand, 20, nv::min_cvar{.beta = 0.8});
  // The profit is 80·demand − 600 up to 20, and 1200 − 10·demand beyond.
  CHECK_THAT(figures.chance_of_loss, near((7.5 + 80) / 200, 1e-14));
  CHECK_THAT(figures.shortfall, near((7.5 * 300 + 80 * 400) / 200, 1e-14));
  CHECK_THAT(figures.fill_rate.value(), near(0.19, 1e-14));
  CHECK_THAT(figures.expected_shortage_penalty, near(810, 1e-14));
  CHECK(figures.maximal_loss == 800);
  // The worst days are demand below 20/9 and above 1460/9.
  CHECK_THAT(figures.value_at_risk, near(3800.0 / 9, 1e-14));
  CHECK_THAT(figures.tail_shortage_penalty,
             near(10 * (340.0 / 9) * ((200 + 1460.0 / 9) / 2 - 20) / 40, 1e-13));
  CHECK(nv::evaluate(cake, normal(), 90).maximal_loss == infinity);
}

TEST_CASE("the penalty of the worst days splits an atom, and takes low demand first in a tie") {
  const nv::any_demand demand = nv::demand_sample({0, 10, 10, 90, 100});
  // With 10 ordered the profits are −300, 500, 500, −300 and −400.
  CHECK_THAT(nv::evaluate(cake, demand, 10, nv::min_cvar{0.6}).tail_shortage_penalty,
             near(900 * 0.2 / 0.4, 1e-13));
  CHECK_THAT(nv::evaluate(cake, demand, 10, nv::min_cvar{0.5}).tail_shortage_penalty,
             near((900 * 0.2 + 800 * 0.1) / 0.5, 1e-13));
}

TEST_CASE("the frontier of smooth demand is convex, and each point solves the model with a floor") {
  const nv::order_frontier curve = nv::efficient_frontier(cake, normal(), {.beta = 0.9, .points = 8});
  REQUIRE(curve.points.size() == 8);
  double slope = 0;
  for (std::size_t index = 1; index + 1 < curve.points.size(); ++index) {
    const nv::solution& before = curve.points[index - 1];
    const nv::solution& point = curve.points[index];
    const double next_slope = (point.cvar - before.cvar) / (point.expected_profit - before.expected_profit);
    CHECK(next_slope > std::exchange(slope, next_slope));
    CHECK_THAT(
        nv::solve(cake, normal(), nv::min_cvar{.beta = 0.9, .min_expected_profit = point.expected_profit})
            .cvar,
        near(point.cvar, 1e-11));
  }
}

TEST_CASE("an order rests on a forecast's extension only if it is read from there") {
  const nv::quantile_forecast forecast({{0.1, 60}, {0.5, 95}, {0.9, 140}});
  const auto use = [&](const nv::product& item, const auto& goal) {
    const nv::extension_use found =
        nv::rests_on_extension(item, nv::any_demand(forecast), goal, forecast.stated_range());
    return std::pair(found.order, found.value_at_risk);
  };
  const nv::product plain{.price = 110, .cost = 60};
  CHECK(use(plain, nv::max_expected_profit{.beta = 0.9}) == std::pair(false, false));
  CHECK(use(plain, nv::max_expected_profit{.beta = 0.95}) == std::pair(false, true));
  CHECK(use({.price = 100, .cost = 5}, nv::max_expected_profit{.beta = 0.5}) == std::pair(true, false));
  CHECK(use(cake, nv::min_cvar{.beta = 0.5}) == std::pair(false, false));
  CHECK(use(cake, nv::min_cvar{.beta = 0.8}) == std::pair(true, true));
}

TEST_CASE("every entry point checks its arguments") {
  const nv::product free{.price = 0, .cost = 1};
  CHECK_THROWS_WITH(nv::solve(free, normal(), nv::mean_cvar{}), contains("price is 0"));
  CHECK_THROWS_WITH(nv::solve(cake, normal(), nv::mean_cvar{.lambda = -1}), contains("lambda is -1"));
  CHECK_THROWS_WITH(nv::optimal_order(free, normal(), nv::min_cvar{}), contains("price is 0"));
  CHECK_THROWS_WITH(nv::optimal_order(cake, normal(), nv::min_cvar{.beta = 95}), contains("beta is 95"));
  CHECK_THROWS_WITH(nv::evaluate(cake, normal(), -1), "order is -1, but must be finite and at least 0");
  CHECK_THROWS_WITH(nv::evaluate(cake, normal(), 1, nv::min_cvar{}, infinity), contains("target is inf"));
  CHECK_THROWS_WITH(nv::expected_profit(cake, normal(), infinity), contains("order is inf"));
  CHECK_THROWS_WITH(nv::efficient_frontier(cake, normal(), {.points = 0}), contains("points is 0"));
  CHECK_THROWS_WITH(nv::solve_scarf(cake, {.mean = 0, .standard_deviation = 1}), contains("mean is 0"));
}

TEST_CASE("a product that seldom sells meets a ceiling of no loss by ordering nothing") {
  const nv::solution best =
      nv::solve(nv::product{.price = 10, .cost = 6}, nv::any_demand(math::poisson(0.02)),
                nv::max_expected_profit{.max_cvar = 0});
  CHECK((best.status == nv::status::optimal && best.order == 0));
}

}  // namespace single_tests::solving
