// The parts of the solver whose faults would only make it slower, each by itself.

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include <newsvendor/multi/detail/relaxation/breakpoints.hpp>
#include <newsvendor/multi/detail/relaxation/dual_newton.hpp>

#include "support/catch.hpp"
#include "support/solving.hpp"
#include "support/synthetic_chain.hpp"
#include "support/synthetic_shop.hpp"

namespace heuristics {

namespace nv = newsvendor;
namespace detail = nv::detail;
using support::near;

constexpr double endless = std::numeric_limits<double>::infinity();

/// The solver's state at some orders, before any master.
struct search {
  support::model given;
  detail::weighted_objective aim = detail::weighted_form(given.objective);
  detail::scenario_model model = detail::exact_model(given.shop, given.history(), aim.measure_of_risk(), {});
  detail::feasible_set space = detail::continuous_space(given.shop);
  detail::relaxation_state state{model};

  void start_at(const Eigen::VectorXd& orders) {
    state.use_space(space);
    state.aim = aim;
    state.move_to(orders);
    state.reset_duals();
    state.respond();
  }
};

TEST_CASE("the box QP frees an entry that the others push away from its wall") {
  // At 0 the second slope is −1, against its wall. With the first entry at its own, 2, that slope is 1 − 2·d.
  const detail::box_qp problem{Eigen::MatrixXd{{2, -1}, {-1, 2}}, Eigen::Vector2d{9, -1},
                               Eigen::Vector2d{0, 0}, Eigen::Vector2d{2, endless}};
  const Eigen::VectorXd best = problem.maximiser();
  CHECK(best[0] == 2);
  CHECK_THAT(best[1], near(0.5, 1e-12));
}

TEST_CASE("the box QP meets the conditions for a maximum") {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    CAPTURE(seed);
    support::seeded_random random(seed);
    const int size = random.whole(1, 12);
    detail::box_qp problem{Eigen::MatrixXd::Identity(size, size), Eigen::VectorXd(size),
                           Eigen::VectorXd(size), Eigen::VectorXd(size)};
    Eigen::VectorXd direction(size);
    for (int index = 0; index < size; ++index) {
      std::ranges::generate(direction, [&] { return random.normal(); });
      for (int column = 0; column < size; ++column) {
        problem.curvature.col(column) += direction[column] * direction;
      }
      problem.gradient[index] = 5 * random.normal();
      problem.lower[index] = random.one_of({0.0, -0.5, -endless});
      problem.upper[index] = random.one_of({0.0, 0.5, endless});
    }
    const Eigen::VectorXd best = problem.maximiser();
    for (int index = 0; index < size; ++index) {
      const double slope = problem.gradient[index] - problem.curvature.col(index).dot(best);
      CHECK_THAT(std::clamp(best[index] + slope, problem.lower[index], problem.upper[index]),
                 near(best[index], 1e-9));
    }
  }
}

TEST_CASE("a few Newton steps close nearly all of the gap to the whole LP's optimum") {
  search at{
      GENERATE(0, 1) == 0
          ? support::synthetic_shop({.products = 400, .scenarios = 20, .whole = false}).as_model()
          : support::synthetic_chain({.shops = 100, .items = 4, .scenarios = 20, .whole = false}).as_model()};
  const auto optimum = -static_cast<double>(support::verdict_on(at.given).objective);
  at.start_at(at.given.demand.row(0).transpose());
  REQUIRE(detail::dual_newton::suits(at.state));
  const double first_gap = optimum - at.state.bound.value;
  detail::dual_newton newton(at.state);
  for (int steps = 0; steps < 10 && newton.step(); ++steps) {
    CHECK(at.state.bound.value <= optimum + 1e-9 * std::abs(optimum));
  }
  CHECK(optimum - at.state.bound.value < 0.01 * first_gap);
}

TEST_CASE("each block's response is the optimum of that shop alone") {
  constexpr int shops = 64;
  support::model chain = support::synthetic_chain({.shops = shops,
                                                   .items = 5,
                                                   .scenarios = 6,
                                                   .whole = GENERATE(true, false),
                                                   .limits_in_shop = GENERATE(1, 4)})
                             .as_model();
  chain.shop.limits.erase(chain.shop.limits.begin(),
                          chain.shop.limits.begin() + 6);  // Those that link the shops.
  chain.objective = nv::max_expected_profit{};
  search at{chain};
  at.start_at(chain.demand.row(0).transpose());
  const auto optimum = static_cast<double>(support::verdict_on(chain).objective);
  CHECK_THAT(-at.state.bound.value, near(optimum, 1e-9));
  CHECK_FALSE(support::broken_rule(chain, at.state.bound.targets, 1e-12L));
  CHECK_THAT(static_cast<double>(figures_by_definition(chain, at.state.bound.targets).objective),
             near(optimum, 1e-9));
}

TEST_CASE("a few groups of scenarios give the true CVaR at the orders that they were formed for") {
  search at{support::synthetic_shop({.products = 4, .scenarios = 2000, .whole = false}).as_model()};
  at.start_at(at.given.demand.row(0).transpose());
  for (int day = 1; day < 6; ++day) {
    CAPTURE(day);
    const Eigen::VectorXd orders =
        at.state.point.orders + 0.05 * (at.given.demand.row(day).transpose() - at.state.point.orders);
    at.state.move_to(orders);
    at.state.regroup(day % 2 == 0);
    const support::true_figures truth = figures_by_definition(at.given, orders);
    const auto threshold = static_cast<double>(truth.most_value_at_risk);
    double pooled = threshold;
    for (const detail::scenario_group& group : at.state.groups.all()) {
      pooled += group.capacity * std::max(0.0, group.mean_loss - threshold);
    }
    CHECK_THAT(pooled, near(static_cast<double>(truth.cvar), 1e-10));
    CHECK(at.state.groups.size() < 60);  // The tail has 100 scenarios.
  }
}

TEST_CASE("breakpoints enclose the order and its response, and a settled product gets none") {
  Eigen::MatrixXd demand(40, 2);
  demand.col(0).setLinSpaced(1, 40);
  demand.col(1).setConstant(7);
  // The critical fractile is 0.76, so the responses are 31 and 7.
  const nv::product item{.price = 100, .cost = 24};
  search at{{.shop = {.products = {item, item}}, .demand = demand, .objective = nv::max_expected_profit{}}};
  at.start_at(Eigen::Vector2d{10.5, 7});
  detail::order_knots knots;
  knots.refine(at.state, {});
  const auto has = [&](double knot) { return std::ranges::binary_search(knots[0], knot); };
  CHECK((has(10) && has(11) && has(31)));
  CHECK(knots[0].back() > 31);
  CHECK(knots[0].size() < 10);
  CHECK(knots[1].size() == 1);

  knots.refine(at.state, {.whole_range = true});
  CHECK((knots[0].front() == 0 && knots[0].back() == 40));
  CHECK((knots[1].front() == 0 && knots[1].back() == 7));
}

TEST_CASE("a thinned demand curve has the values of its definition") {
  support::seeded_random random(1);
  Eigen::ArrayXd demand(300);
  Eigen::VectorXd chances(300);
  std::ranges::generate(demand, [&] { return random.chance(0.2) ? 0 : random.whole(0, 400) / 8.0; });
  std::ranges::generate(chances, [&] { return random.whole(1, 4) / 1024.0; });  // Every sum is exact.
  const detail::demand_curve curve =
      detail::curve_builder().build({demand.data(), demand.size()}, chances, true);
  for (int sixteenths = -1; sixteenths <= 801; ++sixteenths) {
    const double x = sixteenths / 16.0;
    detail::demand_curve::tangent expected;
    for (Eigen::Index day = 0; day < demand.size(); ++day) {
      expected.leftover += chances[day] * std::max(x - demand[day], 0.0);
      expected.shortage += chances[day] * std::max(demand[day] - x, 0.0);
      expected.mass_below += demand[day] < x ? chances[day] : 0;
      expected.mass_up_to += demand[day] <= x ? chances[day] : 0;
    }
    const detail::demand_curve::tangent found = curve.at(x);
    CAPTURE(x);
    CHECK((found.leftover == expected.leftover && found.shortage == expected.shortage &&
           found.mass_below == expected.mass_below && found.mass_up_to == expected.mass_up_to));
  }
}

}  // namespace heuristics
